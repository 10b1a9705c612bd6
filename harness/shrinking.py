"""Makes a failing LP as small as it can, while the solver still fails on it in the same way."""

import time
from collections.abc import Iterable
from dataclasses import dataclass

from ..model.answer import Answer
from ..model.errors import InputError
from ..model.formats.json_format import write_json
from ..model.problem import Problem
from ..oracle.solve import solve
from .reductions import complexity, simpler, smaller
from .solver import Solver
from .trial import Trial, try_solver


@dataclass(frozen=True)
class Shrunk:
    problem: Problem
    truth: Answer
    trial: Trial
    attempts: int
    finished: bool  # False if time ran out, or Ctrl-C came, before no change helped.


class _Shrinker:
    def __init__(self, solver: Solver, problem: Problem, tol: float, timeout: float, seconds: float) -> None:
        self.solver, self.tol, self.timeout, self.deadline = solver, tol, timeout, time.monotonic() + seconds
        self.problem, self.truth = problem, solve(problem)
        self.trial = try_solver(solver, problem, self.truth, tol, timeout)
        self.tried: set[int] = set()

    def accepts(self, candidates: Iterable[Problem]) -> bool:
        """Move to the first candidate that is simpler and fails alike. The oracle is asked about each."""
        now = complexity(self.problem)
        for candidate in candidates:
            if time.monotonic() > self.deadline:
                raise TimeoutError
            if complexity(candidate) >= now or (key := hash(write_json(candidate))) in self.tried:
                continue
            self.tried.add(key)
            truth = solve(candidate)
            trial = try_solver(self.solver, candidate, truth, self.tol, self.timeout)
            if trial.kind == self.trial.kind:
                self.problem, self.truth, self.trial = candidate, truth, trial
                return True
        return False

    def run(self) -> None:
        before = None
        while before is not self.problem:
            before, spot = self.problem, 0
            while self.accepts(smaller(self.problem, self.truth)):
                pass
            while (candidates := simpler(self.problem, spot)) is not None:
                spot += not self.accepts(candidates)


def shrink_with(solver: Solver, problem: Problem, tol: float, timeout: float, seconds: float) -> Shrunk:
    shrinker, finished = _Shrinker(solver, problem, tol, timeout, seconds), True
    if not (judgement := shrinker.trial.judgement).failed:
        raise InputError(
            f"{solver.spec.name} does not fail on this LP, so there is nothing to shrink: the verdict is "
            f"{judgement.verdict}. Give the --form, --tol and --timeout of the run in which it failed, "
            "or find a failure with validate or hunt"
        )
    try:
        shrinker.run()
    except (TimeoutError, KeyboardInterrupt):
        finished = False
    return Shrunk(shrinker.problem, shrinker.truth, shrinker.trial, len(shrinker.tried), finished)
