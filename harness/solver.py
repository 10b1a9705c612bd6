"""A solver as the harness sees it: a worker that is reused, and replaced when it hangs or dies."""

import base64
import math
import os
import sys
import warnings
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ..model.doubles import Doubles
from ..model.errors import InputError, InputWarning
from ..model.formats.json_format import to_document
from ..model.numbers import double
from ..model.problem import Problem
from ..oracle.judge import Verdict
from ..reference.catalogue import METHODS
from .adapters import ADAPTERS, method_solver
from .channel import Child, Died, Message
from .functions import FORMS

_LOAD_SECONDS = 60
_DENSE_ENTRIES = 100_000_000


@dataclass(frozen=True)
class SolverSpec:
    """All that a worker needs in order to load a solver."""

    name: str  # As the user wrote it.
    spec: str  # The same, but good from any folder.
    form: str | None
    path: list[str]
    pickled: str | None = None
    eps: str | None = None  # The accuracy to ask for, if the solver can be asked.

    @classmethod
    def of(cls, solver: str | Callable[..., Any], form: str | None = None) -> "SolverSpec":
        if form is not None and form not in FORMS:
            raise InputError(f"unknown form {form!r}; the forms are {', '.join(FORMS)}")
        path = [os.getcwd(), *filter(None, sys.path)]
        if callable(solver):
            return cls._of_function(solver, form, path)
        place, _, function = str(solver).rpartition(":")
        if solver not in ADAPTERS and not method_solver(solver) and not (place and function):
            raise InputError(
                f"unknown solver {solver!r}; give one of {', '.join([*ADAPTERS, *METHODS])}, or a function as "
                "file.py:name or module:name"
            )
        spec = f"{os.path.abspath(place)}:{function}" if place.endswith(".py") else solver
        return cls(solver, spec, form, path)

    @classmethod
    def _of_function(cls, function: Any, form: str | None, path: list[str]) -> "SolverSpec":
        import cloudpickle

        name = getattr(function, "__name__", type(function).__name__)
        try:
            pickled = base64.b64encode(cloudpickle.dumps(function)).decode()
        except Exception as error:
            raise InputError(
                f"{name} cannot be sent to a worker ({error}); give it as file.py:name"
            ) from None
        file = getattr(getattr(function, "__code__", None), "co_filename", "")
        return cls(
            name,
            f"{Path(file).absolute() if Path(file).is_file() else 'FILE.py'}:{name}",
            form,
            path,
            pickled,
        )


class NoAnswer(Exception):
    def __init__(self, verdict: Verdict, reason: str, seconds: float | None = None) -> None:
        self.verdict: Verdict = verdict
        self.reason, self.seconds = reason, seconds


class Solver:
    def __init__(self, spec: SolverSpec) -> None:
        self.spec = spec
        self.worker: Child | None = None
        self.traits = self._start()
        self.form: str = self.traits["form"]

    def _start(self) -> Message:
        self.worker = Child(f"{__package__}.worker")
        try:
            traits = self.worker.ask(asdict(self.spec), _LOAD_SECONDS)
        except TimeoutError:
            traits = {"error": f"importing {self.spec.name} took over {_LOAD_SECONDS} s"}
        except Died as death:
            traits = {"error": f"while importing {self.spec.name}, the process {death}"}
        if "error" in traits:
            self.close()
            raise InputError(traits["error"])
        return traits

    def close(self) -> None:
        if self.worker:
            self.worker.kill()
        self.worker = None

    def excludes(self, problem: Problem) -> str | None:
        """Why the solver cannot be given this problem, which is in its form already."""
        if self.traits.get("exact"):
            return None
        if not problem.n:
            return f"In {self.form} form the LP has no variables."
        if math.isinf(double(max(map(abs, problem.numbers())))):
            return "The LP has a number too large for a double."
        if self.traits.get("dense") and problem.m * problem.n > _DENSE_ENTRIES:
            return f"A dense {problem.m} × {problem.n} matrix is too large to pass to a function."
        if self.form == "linprog" and (parameters := self.traits.get("parameters")):
            needs = {
                "A_ub": None in problem.row_lower,
                "A_eq": any(bound is not None for bound in problem.row_lower),
                "bounds": any(pair != (0, None) for pair in zip(problem.lower, problem.upper, strict=True)),
            }
            if missing := [name for name, needed in needs.items() if needed and name not in parameters]:
                return f"The LP needs {' and '.join(missing)}, which the function does not take."
        return None

    def run(self, problem: Problem, timeout: float) -> tuple[Message, float]:
        """The solver's answer to a problem in its form, and the seconds it took. Raises NoAnswer."""
        if reason := self.excludes(problem):
            raise NoAnswer("unsupported", reason)
        request = to_document(problem) if self.traits.get("exact") else vars(Doubles.of(problem))
        try:
            if not self.worker or self.worker.process.poll() is not None:
                self.close()
                self._start()
            assert self.worker
            reply = self.worker.ask(request, timeout)
        except TimeoutError:
            self.worker = None
            raise NoAnswer("timeout", f"The solver gave no answer within {timeout:g} s.", timeout) from None
        except Died as death:
            self.worker = None
            raise NoAnswer("crash", f"The solver's process {death}.") from None
        except InputError as error:
            raise NoAnswer("crash", f"The solver could not be started again: {error}.") from None
        if "raised" in reply:
            raise NoAnswer("crash", f"The solver raised {reply['raised']}.", reply.get("seconds"))
        if not isinstance(reply.get("answer"), dict):
            raise NoAnswer("crash", f"The solver returned no usable answer: {reply.get('unusable')}.")
        for message in reply.get("warnings", ()):
            warnings.warn(f"{self.spec.name}: {message}", InputWarning, stacklevel=1)
        return reply["answer"], reply.get("seconds", 0.0)
