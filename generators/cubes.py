"""LPs on which simplex rules take exponentially many pivots."""

from ..model.answer import as_answer
from ..model.problem import Problem
from .draw import Draw
from .planted import Planted


def klee_minty(draw: Draw, n: int, base: int) -> Planted:
    """Chvátal's form: max Σ base^(n−j) x_j subject to 2 Σ_{j<i} base^(i−j) x_j + x_i ≤ base^(2i−2)."""
    A = [[2 * base ** (i - j) if j < i else int(i == j) for j in range(n)] for i in range(n)]
    b = [base ** (2 * i) for i in range(n)]
    problem = Problem([base ** (n - 1 - j) for j in range(n)], A, U=b, sense="max")
    others = [0] * (n - 1)
    answer = {"status": "optimal", "objective": b[-1], "x": [*others, b[-1]], "y": [*others, 1]}
    return problem, as_answer(problem, answer)
