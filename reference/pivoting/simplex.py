"""The two-phase revised simplex method, with bounded variables."""

import random
from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

from ...model.answer import Answer
from ...model.errors import InputError
from ...model.matrix import Sparse
from ...model.numbers import ONE, ZERO, fraction
from ...model.problem import Problem, distinct
from ..run import Run
from .dictionary import Dictionary, End, Pivot, pivot_until_the_end

RULES = ("lexicographic", "dantzig", "bland", "steepest-edge", "greatest-improvement", "random-edge")
TIES = ("least-index", "topmost", "largest-pivot", "lexicographic")


def ratios(d: Dictionary, edge: Sparse) -> Sparse:
    """How far the edge can be followed before each variable meets a bound."""
    bounds = {k: d.bound_towards(k, rate) for k, rate in edge.items()}
    return {k: (bound - d.x[k]) / edge[k] for k, bound in bounds.items() if bound is not None}


def entering_scores(d: Dictionary, improving: Sparse, rule: str, norm: str = "all") -> dict[int, Any]:
    """The rule takes a variable with the highest score."""
    if rule == "bland":
        return {k: -d.rank[k] for k in improving}
    if rule == "random-edge":
        return dict.fromkeys(improving, 0)
    if rule in ("dantzig", "lexicographic"):
        return {k: abs(cost) for k, cost in improving.items()}
    edges = {k: d.edge(k, -cost) for k, cost in improving.items()}
    if rule == "steepest-edge":
        counted = len(d.names) if norm == "all" else d.problem.n
        # Squared, to stay rational. In phase 1 an edge can move slacks alone, and is then infinitely steep.
        lengths = {
            k: sum(rate * rate for j, rate in edge.items() if j < counted) for k, edge in edges.items()
        }
        return {k: (0, improving[k] ** 2 / length) if length else (1, 0) for k, length in lengths.items()}
    steps = {k: min(ratios(d, edge).values(), default=None) for k, edge in edges.items()}
    return {k: (1, 0) if step is None else (0, abs(improving[k]) * step) for k, step in steps.items()}


class SimplexStep:
    def __init__(self, settings: dict[str, Any]) -> None:
        self.rule: str | Callable[..., Any] = settings["rule"]
        self.tie = settings["tie"] or ("lexicographic" if self.rule == "lexicographic" else "least-index")
        self.norm, self.random = settings["norm"], random.Random(settings["seed"])
        self.perturbed: list[tuple[int, int]] | None = None
        self.draws = 0

    def __call__(self, d: Dictionary) -> Pivot | End:
        if not (improving := d.improving()):
            return End()
        entering = self.entering(d, improving)
        edge = d.edge(entering, -improving[entering])
        if not (limits := ratios(d, edge)):
            return d.ray(edge)
        least = min(limits.values())
        leaving = self.leaving(d, [k for k, ratio in limits.items() if ratio == least], edge, entering)
        return Pivot(entering, leaving, edge[leaving] > 0, limits)

    def memory(self, d: Dictionary) -> Any:
        return tuple(d.basis) if self.tie == "topmost" else None, self.draws

    def entering(self, d: Dictionary, improving: Sparse) -> int:
        ordered = sorted(improving, key=d.rank.__getitem__)
        if callable(self.rule):
            chosen = self.rule({d.names[k]: fraction(improving[k]) for k in ordered})
            if chosen not in (names := [d.names[k] for k in ordered]):
                raise InputError(
                    f"the rule chose {chosen!r}, but the improving variables are {', '.join(names)}"
                )
            return d.names.index(chosen)
        if self.rule == "random-edge":
            self.draws += 1
            return ordered[int(self.random.random() * len(ordered))]
        return d.best(entering_scores(d, improving, self.rule, self.norm))

    def leaving(self, d: Dictionary, tied: list[int], edge: Sparse, entering: int) -> int:
        if self.tie == "lexicographic":
            return self.lexicographic(d, tied, edge, entering)
        if self.tie == "topmost":
            return min(tied, key=lambda k: -1 if k == entering else d.basis.index(k))
        return d.best({k: abs(edge[k]) if self.tie == "largest-pivot" else 0 for k in tied})

    def lexicographic(self, d: Dictionary, tied: list[int], edge: Sparse, entering: int) -> int:
        """Move the i-th variable of the first basis inwards by εⁱ. Then no two ratios are equal."""
        if fixed := [k for k in tied if d.lower[k] == d.upper[k]]:
            # A fixed variable has no inside. It leaves for good, and the perturbation starts afresh.
            self.perturbed = None
            return d.first(fixed)
        if self.perturbed is None:
            self.perturbed = [(k, -1 if d.x[k] == d.upper[k] else 1) for k in d.basis]
        if len(tied) == 1:
            return tied[0]

        def perturbed_ratio(k: int) -> list[mpq]:
            row = {} if k == entering else d.inverse_row(k)
            entries = ((sign, d.columns[j].items()) for j, sign in self.perturbed or ())
            return [
                -sign * sum((a * row[i] for i, a in column if i in row), ZERO) / edge[k]
                for sign, column in entries
            ]

        return min(tied, key=perturbed_ratio)


def add_artificials(d: Dictionary) -> dict[int, int]:
    """Put each infeasible basic variable on its bound, and let an artificial variable make up the rest.
    Returns the variable that each artificial one stands in for."""
    stands_for = {}
    for k, excess in sorted(d.violations().items()):
        label = d.names[k] if k < d.problem.n else d.problem.row_names[k - d.problem.n]
        stands_for[artificial := len(d.names)] = k
        d.names += distinct([f"a_{label}"], d.names)
        d.columns.append({i: a if excess > 0 else -a for i, a in d.columns[k].items()})
        d.lower.append(ZERO)
        d.upper.append(None)
        d.rank.append(2 * artificial)
        d.basis[d.basis.index(k)] = artificial
        if excess > 0 and d.lower[k] != d.upper[k]:
            d.at_upper.add(k)
    d.cost = [ONE if k in stands_for else ZERO for k in range(len(d.names))]
    d.factorise()
    return stands_for


def remove_artificials(d: Dictionary, stands_for: dict[int, int]) -> None:
    """One that is still basic is 0, and hands its place back to the variable whose column it has."""
    d.basis = [stands_for.get(k, k) for k in d.basis]
    d.at_upper -= set(d.basis)
    for items in (d.names, d.columns, d.lower, d.upper, d.rank):
        del items[len(d.objective) :]
    d.cost = list(d.objective)
    d.factorise()


def simplex(problem: Problem, run: Run) -> Answer:
    d, step = Dictionary(problem, run.settings), SimplexStep(run.settings)
    if d.violations():
        run.phase, stands_for = "1", add_artificials(d)

        def lessen_infeasibility(d: Dictionary) -> Pivot | End:
            for k in stands_for.keys() - d.basis:
                d.upper[k] = ZERO  # An artificial variable that has left never returns.
            run.steps[-1]["infeasibility"] = total = sum((d.x[k] for k in stands_for), ZERO)
            return step(d) if total else End()

        pivot_until_the_end(d, run, lessen_infeasibility, step.memory)
        if any(d.x[k] for k in stands_for):
            return d.answer(End(farkas=d.multipliers()))
        remove_artificials(d, stands_for)
        step.perturbed = None
    run.phase = "2"
    return d.answer(pivot_until_the_end(d, run, step, step.memory))
