"""The built-in solvers. Each runs in a worker, with its own default options."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..model.answer import Answer
from ..model.clock import Clock
from ..model.doubles import Doubles
from ..model.problem import Problem
from ..model.settings import split_settings
from ..oracle.methods import run_method
from ..reference.catalogue import METHODS, prepare


@dataclass(frozen=True)
class Adapter:
    form: str  # The form in which `call` gets the problem.
    call: Callable[[Doubles], Any]
    package: str
    module: str  # Imported before the clock starts.


def _scipy(data: Doubles) -> Any:
    from scipy.optimize import linprog

    m, n = data.shape
    return linprog(**data.linprog_arguments(sparse=m * n > 10_000))


def _highs(data: Doubles) -> dict[str, Any]:
    import highspy

    highs: Any = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if not data.pass_to_highs(highs):
        return {"status": "unknown", "message": "HiGHS refused the data"}
    highs.run()
    status, kind = highs.getModelStatus(), highspy.HighsModelStatus
    info, solution = highs.getInfo(), highs.getSolution()
    answer: dict[str, Any] = {"iterations": info.simplex_iteration_count + info.ipm_iteration_count}
    if status == kind.kOptimal:
        objective = info.objective_function_value
        return answer | {
            "status": "optimal",
            "objective": objective,
            "x": solution.col_value,
            "y": solution.row_dual,
        }
    # Asking for a ray that is not there yet would make HiGHS solve again.
    if status == kind.kInfeasible:
        return answer | {
            "status": "infeasible",
            "y": highs.getDualRay()[2] if highs.getDualRayExist()[1] else None,
        }
    if status == kind.kUnbounded:
        ray = highs.getPrimalRay()[2] if highs.getPrimalRayExist()[1] else None
        return answer | {"status": "unbounded", "ray": ray}
    if status == kind.kUnboundedOrInfeasible:
        return answer | {"status": "infeasible_or_unbounded"}
    return answer | {"status": "unknown", "message": highs.modelStatusToString(status)}


ADAPTERS = {
    "scipy": Adapter("linprog", _scipy, "scipy", "scipy.optimize"),
    "highs": Adapter("general", _highs, "highspy", "highspy"),
}

METHOD_TIMEOUT = 600.0  # Textbook methods are for reading, and some need tens of thousands of iterations.


def method_solver(spec: str) -> Callable[[Problem], Answer] | None:
    """The textbook method that `name` or `name,key=value,...` stands for, if it is one."""
    name, settings = split_settings(spec)
    if name not in METHODS:
        return None
    digits = settings.pop("digits", None)
    limit = settings.pop("max-iterations", settings.pop("max_iterations", None))
    prepare(name, settings, digits, limit, Clock())
    return lambda problem: run_method(problem, name, settings, digits, limit, Clock())
