"""Suites: lists of case ids."""

from dataclasses import dataclass

from ..model.errors import InputError
from .cases import case_id
from .draw import Draw

_SHAPED = (
    "feasible",
    "infeasible",
    "unbounded",
    "both-infeasible",
    "primal-degenerate",
    "dual-degenerate",
    "many-optima",
    "dependent-rows",
    "random",
)


@dataclass(frozen=True)
class _Suite:
    per_family: int
    most_rows: int
    cubes: dict[int, int]  # The largest n for each base.


SUITES = {
    "standard": _Suite(150, 20, {10: 5, 3: 8}),
    "stress": _Suite(300, 80, {10: 10, 3: 17}),
}


def suite_ids(name: str, seed: int = 0) -> list[str]:
    """In each family the cases grow, so that its first failure is a small one."""
    if name == "quick":
        return suite_ids("standard", seed)[::11]
    if name not in SUITES:
        raise InputError(f"unknown suite {name!r}; the suites are quick, {', '.join(SUITES)}")
    suite, ids = SUITES[name], []
    for family in (*_SHAPED, "mixed"):
        draw = Draw(f"{name} {family} {seed}")
        for k in range(suite.per_family):
            shape = "mixed" if family == "mixed" else ("standard", "inequality", "mixed")[k % 3]
            rows = 2 + (suite.most_rows - 2) * k * k // suite.per_family**2
            m = draw.integer(max(2, rows // 2), rows + 1)
            n = m + draw.integer(1, m + 1) if shape == "standard" else draw.integer(max(2, m // 2), 2 * m)
            settings = {"m": m, "n": n, "density": draw.choice((100, 70, 70, 35)), "seed": seed * 1000 + k}
            own = {"shape": shape} if family in _SHAPED else {"m": 0 if k % 12 == 0 else m}
            ids.append(case_id(family, settings | own))
    cubes = [{"n": n, "base": base} for base, most in suite.cubes.items() for n in range(1, most + 1)]
    return ids + [case_id("klee-minty", settings) for settings in cubes]
