"""Turns an iterate near the optimal face into an exact point on it, with no pivots and no other solver.

Near the end, x_j is far above s_j on the face's support and far below it elsewhere. That says which
equations hold on the face. Solving them exactly, close to the iterate, keeps the other signs.
"""

from collections.abc import Iterator

from gmpy2 import mpq

from ...model.answer import Answer, optimal_answer
from ...model.lu import LU, subtract
from ...model.matrix import Sparse
from ...model.numbers import ZERO, approximate, parse
from ...model.problem import Problem
from ...model.vector import Vector
from .arithmetic import Array, rationals


def solutions_near(columns: dict[int, Sparse], b: Sparse, near: list[mpq]) -> Iterator[list[mpq]]:
    """Exact solutions of Σ v_j·columns[j] = b, with v = 0 elsewhere. The first have the shortest numbers."""
    lu = LU(columns.items())
    if not lu.is_consistent(b):
        return
    free = columns.keys() - {step.column for step in lu.steps}
    for digits in (3, 12, None) if free else (None,):
        chosen = {j: near[j] if digits is None else parse(approximate(near[j], digits)) for j in free}
        rest = dict(b)
        for j, value in chosen.items():
            if value:
                subtract(rest, value, columns[j])
        solution = chosen | lu.solve(rest)
        yield [solution.get(j, ZERO) for j in range(len(near))]


def support(x: Array, s: Array) -> set[int]:
    return {j for j, (value, slack) in enumerate(zip(x, s, strict=True)) if value > slack}


def primal_point(lp: Problem, face: set[int], x: Array, homogeneous: bool = False) -> Vector | None:
    """x ≥ 0 with this support and Ax = b, or Ax = 0 if homogeneous."""
    b = {} if homogeneous else {i: side for i, side in enumerate(lp.row_upper) if side}
    candidates = solutions_near({j: lp.matrix.columns[j] for j in face}, b, rationals(x))
    return next((Vector(v, lp.column_names) for v in candidates if min(v, default=ZERO) >= 0), None)


def dual_points(lp: Problem, face: set[int], y: Array, cost: list[mpq]) -> Iterator[Vector]:
    """y with Aᵀy ≤ cost, and equality on the support."""
    rows = {i: {j: a for j, a in row.items() if j in face} for i, row in enumerate(lp.matrix.rows)}
    for values in solutions_near(rows, {j: cost[j] for j in face if cost[j]}, rationals(y)):
        priced = lp.matrix.transposed_times(candidate := Vector(values, lp.row_names)).numerators
        if all(p <= c for p, c in zip(priced, cost, strict=True)):
            yield candidate


def round_optimum(lp: Problem, x: Array, y: Array, s: Array) -> Answer | None:
    face = support(x, s)
    if (point := primal_point(lp, face, x)) is None or (
        prices := next(dual_points(lp, face, y, lp.cost), None)
    ) is None:
        return None
    return optimal_answer(lp, point, prices)


def round_farkas(lp: Problem, face: set[int], y: Array) -> Answer | None:
    sides = [side or ZERO for side in lp.row_upper]
    found = next((v for v in dual_points(lp, face, y, [ZERO] * lp.n) if v.dot(sides) > 0), None)
    return None if found is None else Answer("infeasible", y=found)


def round_ray(lp: Problem, face: set[int], x: Array) -> Vector | None:
    ray = primal_point(lp, face, x, homogeneous=True)
    return ray if ray is not None and ray.dot(lp.cost) < 0 else None


def unrounded(lp: Problem, x: Array, y: Array) -> Answer:
    return optimal_answer(lp, Vector(rationals(x), lp.column_names), Vector(rationals(y), lp.row_names))
