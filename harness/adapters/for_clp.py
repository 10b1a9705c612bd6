import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csc_array

# Clp's "dual infeasible" does not say that there is a feasible point.
STATUSES = {
    "Optimal": "optimal",
    "PrimalInfeasible": "infeasible",
    "DualInfeasible": "infeasible_or_unbounded",
}


def version() -> str | None:
    found = re.search(
        r"version (\S+?),", subprocess.run(["clp", "-quit"], capture_output=True, text=True).stdout
    )
    return found and found[1]


def mps(c: Any, A: Any, L: Any, U: Any, l: Any, u: Any) -> str:
    sides = [
        (("L", high if high < np.inf else 1e30) if low == -np.inf else ("E" if low == high else "G", low))
        for low, high in zip(L, U, strict=True)
    ]
    lines = [
        "NAME lp FREE",
        "ROWS",
        " N obj",
        *(f" {kind} r{i}" for i, (kind, _) in enumerate(sides)),
        "COLUMNS",
    ]
    for j, cost in enumerate(c):
        span = slice(*A.indptr[j : j + 2])
        lines += [
            f" x{j} obj {cost}",
            *(f" x{j} r{i} {a}" for i, a in zip(A.indices[span], A.data[span], strict=True)),
        ]
    lines += ["RHS", *(f" rhs r{i} {side}" for i, (_, side) in enumerate(sides)), "RANGES"]
    lines += [*(f" range r{i} {width}" for i, width in enumerate(U - L) if 0 < width < np.inf), "BOUNDS"]
    for j, (low, high) in enumerate(zip(l, u, strict=True)):
        lines += [
            f" MI bound x{j} 0" if low == -np.inf else f" LO bound x{j} {low}",
            *[f" UP bound x{j} {high}"] * int(high < np.inf),
        ]
    return "\n".join([*lines, "ENDATA", ""])


def solve(
    c: Any,
    A: Any,
    L: Any,
    U: Any,
    l: Any,
    u: Any,
    c0: float,
    maximise: bool,
    method: str = "solve",
    **options: Any,
) -> Any:
    """`method` is an action such as dualSimplex or barrier. Other options go on Clp's command line."""
    if (l > u).any() or (L > U).any():
        return {"status": "unsupported", "message": "Clp's MPS reader takes no crossed bounds"}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "lp.mps").write_text(mps(c, csc_array(A), L, U, l, u))
        flags = [word for name, value in options.items() for word in (f"-{name}", str(value))]
        command = [
            "clp",
            "lp.mps",
            *flags,
            "-maximize" if maximise else "-minimize",
            f"-{method}",
            "-saveSolution",
            "lp.bin",
        ]
        log = subprocess.run(command, capture_output=True, text=True, cwd=folder, check=True).stdout
        if refused := re.search(r"No match for .*|.*was provided for.*|.*out of range.*", log):
            raise ValueError(refused[0])
        if not (end := re.search(r"^(\w+) objective \S+ - (\d+) iterations", log, re.MULTILINE)):
            return {"status": "unknown", "message": log.strip().splitlines()[-1]}
        answer = {"status": STATUSES.get(end[1], "unknown"), "iterations": int(end[2]), "message": end[1]}
        if answer["status"] != "optimal":
            return answer
        # After two counts: the objective, the rows' values and duals, and the columns' values and duals.
        objective, _, y, x, _ = np.split(
            np.fromfile(Path(folder, "lp.bin"), offset=8), np.cumsum([1, len(L), len(L), len(c)])
        )
    return answer | {"objective": objective[0] + c0, "x": x, "y": y}
