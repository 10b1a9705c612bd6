"""The textbook methods against SymPy's simplex, and against the same iterations on mpmath matrices."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import mpmath
import numpy as np
from small import against_sympy, seconds
from targets import Target, at_least, show

import lpwitness
from lpwitness.reference.interior import primal_dual_steps as steps
from lpwitness.reference.interior.arithmetic import Arithmetic
from lpwitness.reference.interior.newton import newton
from lpwitness.reference.interior.standard import Standard


class _InMpmath(Arithmetic):
    def number(self, value: Any, denominator: int = 1) -> Any:
        return mpmath.mpf(int(value.numerator)) / int(value.denominator * denominator)


class _MpmathMatrix:
    """One LU factorisation serves both solves of an iteration."""

    def __init__(self, problem: lpwitness.Problem) -> None:
        self.A = mpmath.matrix(problem.m, problem.n)
        for place, a in problem.A.items():
            self.A[place] = mpmath.mpf(a.numerator) / a.denominator
        self.AT = self.A.T

    def __matmul__(self, x: Any) -> Any:
        return np.array(list(self.A * mpmath.matrix(list(x))), object)

    def transposed(self, y: Any) -> Any:
        return np.array(list(self.AT * mpmath.matrix(list(y))), object)

    def normal(self, d: Any) -> Callable[[Any], Any]:
        scaled = mpmath.matrix([[a * w for a, w in zip(row, d, strict=True)] for row in self.A.tolist()])
        factors, order = mpmath.mp.LU_decomp(scaled * self.AT)
        mp = mpmath.mp
        return lambda b: np.array(
            list(mp.U_solve(factors, mp.L_solve(factors, mpmath.matrix(list(b)), order))), object
        )


def _mehrotra_in_mpmath(problem: lpwitness.Problem, iterations: int) -> Any:
    lp = Standard(problem, Arithmetic("doubles", 16, False))
    lp.arithmetic = arithmetic = _InMpmath("digits", 100, False)
    lp.A, lp.b, lp.c, lp.e = (
        _MpmathMatrix(problem),
        *map(arithmetic.vector, (lp.sides, problem.cost, [1] * problem.n)),
    )
    p = steps.mehrotra_start(lp)
    for k in range(iterations):
        move = steps.mehrotra_step(newton(lp, p), p, steps.Context(arithmetic, {"step": None}, k))
        p = p.moved(move.direction, move.primal_step, move.dual_step)
    return lp.c @ p.x


def speed() -> Iterator[Target]:
    ratio = against_sympy(20, 40, 10, partial(lpwitness.solve, method="simplex"))
    yield at_least("exact simplex, dense 20×40: SymPy / lpwitness", ratio, 5)
    problem = lpwitness.generate("feasible", m=50, n=100, density=100).problem
    solve = partial(lpwitness.solve, problem, "mehrotra", digits=100)
    answer, ours = solve(), sorted(seconds(solve) for _ in range(3))[1]
    with mpmath.workdps(100):
        start = time.perf_counter()
        objective = _mehrotra_in_mpmath(problem, answer.iterations)
        theirs = time.perf_counter() - start
        assert mpmath.almosteq(objective, answer.trace.steps[-1]["objective"], 1e-35)
    row = [str(answer.iterations), f"{ours:.3f}", f"{theirs:.2f}"]
    show("100-digit mehrotra, dense 50×100", [["iterations", "lpwitness s", "mpmath s"], row])
    yield at_least("100-digit mehrotra, dense 50×100: mpmath / lpwitness", theirs / ours, 20)
