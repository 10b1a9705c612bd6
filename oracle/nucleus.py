"""Chooses how to solve the part of a basis that substitution cannot: the cheapest way that works."""

from collections.abc import Callable
from functools import cached_property
from math import lcm
from typing import Any

from gmpy2 import mpq, mpz

from ..model.lu import LU, Step
from ..model.matrix import Sparse
from .clock import Clock

# Elimination in rationals wins while its fill and its numbers stay small. These say how small.
_WORK_PER_ENTRY, _FREE_WORK, _PIVOT_BITS = 3, 300, 1500
_DENSE_SIZE = 60

IntegerRows = list[dict[int, Any]]


class Singular(Exception):
    """The basis is no basis."""


class _TooCostly(Exception):
    pass


class Nucleus:
    def __init__(self, rows: list[int], columns: dict[int, Sparse], clock: Clock) -> None:
        self.rows, self.columns, self.clock = rows, columns, clock
        self.known_denominator = mpz(1)
        try:
            self.lu = LU(columns.items(), watch=self._budget())
        except _TooCostly:
            self.lu = None
        if self.lu and self.lu.rank < len(rows):
            raise Singular

    def _budget(self) -> Callable[[Step], None]:
        left = _FREE_WORK + _WORK_PER_ENTRY * sum(map(len, self.columns.values()))

        def watch(step: Step) -> None:
            nonlocal left
            left -= len(step.upper) * len(step.lower)
            if left < 0 or step.pivot.denominator.bit_length() > _PIVOT_BITS:
                raise _TooCostly
            self.clock.tick()

        return watch

    def solve(self, sides: Sparse, transposed: bool) -> tuple[Sparse, int]:
        """The solution's numerators and their denominator."""
        if not sides:
            return {}, 1
        if self.lu:
            return (self.lu.solve_transposed if transposed else self.lu.solve)(sides), 1
        scales, _ = self._integer_form
        if transposed:
            b = [sides.get(j, 0) for j in self.columns]
        else:
            b = [sides.get(i, 0) * scale for i, scale in zip(self.rows, scales, strict=True)]
        common = mpz(lcm(*{int(value.denominator) for value in b}))
        numerators, denominator = self._solve_integers([mpz(value * common) for value in b], transposed)
        if transposed:
            numerators = [value * scale for value, scale in zip(numerators, scales, strict=True)]
        keys = self.rows if transposed else self.columns
        return {k: mpq(v) for k, v in zip(keys, numerators, strict=True) if v}, denominator * common

    @cached_property
    def _integer_form(self) -> tuple[list[int], IntegerRows]:
        """Each row's common denominator, and the rows times those, numbered from 0."""
        rows: dict[int, Sparse] = {i: {} for i in self.rows}
        for k, column in enumerate(self.columns.values()):
            for i, a in column.items():
                rows[i][k] = a
        scales = [mpz(lcm(*{a.denominator for a in row.values()})) for row in rows.values()]
        pairs = zip(rows.values(), scales, strict=True)
        return scales, [{k: int(a * scale) for k, a in row.items()} for row, scale in pairs]

    def _solve_integers(self, b: list[int], transposed: bool) -> tuple[list[int], int]:
        rows = self._integer_form[1]
        if len(rows) <= _DENSE_SIZE:
            return _solve_dense(rows, b, transposed)
        solution = self._float_lifter.solve(b, transposed, self.known_denominator)
        solution = solution or self._modular_lifter.solve(b, transposed)
        # Every solution's denominator divides the determinant, so the next is much the same.
        self.known_denominator = solution[1]
        return solution

    @cached_property
    def _float_lifter(self) -> Any:
        from .float_lifting import FloatLifter

        return FloatLifter(self._integer_form[1], self.clock)

    @cached_property
    def _modular_lifter(self) -> Any:
        from .modular_lifting import ModularLifter

        return ModularLifter(self._integer_form[1], self.clock)


def _solve_dense(rows: IntegerRows, b: list[int], transposed: bool) -> tuple[list[int], int]:
    from flint import fmpz_mat

    size = len(rows)
    matrix: Any = fmpz_mat([[row.get(k, 0) for k in range(size)] for row in rows])
    try:
        solution = (matrix.transpose() if transposed else matrix).solve(fmpz_mat(size, 1, list(map(int, b))))
    except ZeroDivisionError:
        raise Singular from None
    numerators, denominator = solution.numer_denom()
    return [mpz(int(value)) for value in numerators.entries()], mpz(int(denominator))
