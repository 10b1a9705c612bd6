from typing import Any

import scs

from .conic import multipliers, stacked

# What SCS calls unbounded is a certificate that the dual is infeasible, and no more.
STATUSES = {"solved": "optimal", "infeasible": "infeasible", "unbounded": "infeasible_or_unbounded"}


def solve(c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any, **options: Any) -> Any:
    G, h = stacked(A_ub, b_ub, A_eq, b_eq, bounds)
    if not len(h):
        return {"status": "unsupported", "message": "SCS needs at least one constraint"}
    cones = {"z": len(b_eq), "l": len(h) - len(b_eq)}
    result: Any = scs.SCS({"A": G, "b": h, "c": c}, cones, **{"verbose": False} | options).solve()
    return {
        "status": STATUSES.get(result["info"]["status"], "unknown"),
        "message": result["info"]["status"],
        "objective": result["info"]["pobj"],
        "x": result["x"],
        "y": multipliers(result["y"], b_ub, b_eq),
        "iterations": result["info"]["iter"],
    }
