"""lpwitness tells you whether a linear-programming solver is right, and proves it."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .claims.audit import audit as audit
    from .claims.audit.findings import Audit as Audit
    from .claims.claim import Claim as Claim
    from .claims.growth import fit_growth as fit_growth
    from .claims.own import iteration_claim as iteration_claim
    from .experiments import run_claims as run_claims
    from .findings import hunt as hunt
    from .findings import shrink as shrink
    from .generators.case import Case as Case
    from .generators.cases import generate as generate
    from .generators.transforms import variants as variants
    from .grading.gradebook import Grades as Grades
    from .harness.conformance import assert_correct as assert_correct
    from .harness.conformance import conformance as conformance
    from .harness.results import Results as Results
    from .model.answer import Answer as Answer
    from .model.errors import InputError as InputError
    from .model.errors import InputWarning as InputWarning
    from .model.formats import read as read
    from .model.formats import read_answer as read_answer
    from .model.formats import write as write
    from .model.problem import Problem as Problem
    from .model.trace import Trace as Trace
    from .model.vector import Vector as Vector
    from .oracle.analysis import Analysis as Analysis
    from .oracle.analysis import analyse as analyse
    from .oracle.checker import Flaw as Flaw
    from .oracle.judge import Judgement as Judgement
    from .oracle.judge import check as check
    from .oracle.judge import verify as verify
    from .oracle.linprog import linprog as linprog
    from .oracle.methods import solve as solve
    from .oracle.proofs import write_proof as write_proof
    from .reference.interior.central_path import central_path as central_path
    from .reference.interior.central_path import in_neighbourhood as in_neighbourhood
    from .reference.interior.ellipsoids import find_point as find_point
    from .reference.interior.ellipsoids import lowner_john as lowner_john
    from .reference.pivoting.enumeration import basic_points as basic_points
    from .reports.comparison import compare as compare
    from .reports.paths import plot as plot
    from .reports.worked import explain as explain
    from .teaching import grade as grade
    from .validation import validate as validate

__version__ = "0.1.0"

# The public names. Each is imported on first use, so that no command pays for another's libraries.
_HOMES = {
    "claims.audit": ("audit",),
    "claims.audit.findings": ("Audit",),
    "claims.claim": ("Claim",),
    "claims.growth": ("fit_growth",),
    "claims.own": ("iteration_claim",),
    "experiments": ("run_claims",),
    "findings": ("hunt", "shrink"),
    "harness.conformance": ("assert_correct", "conformance"),
    "reports.comparison": ("compare",),
    "generators.case": ("Case",),
    "generators.cases": ("generate",),
    "generators.transforms": ("variants",),
    "harness.results": ("Results",),
    "model.answer": ("Answer",),
    "model.errors": ("InputError", "InputWarning"),
    "model.formats": ("read", "read_answer", "write"),
    "model.problem": ("Problem",),
    "model.vector": ("Vector",),
    "oracle.analysis": ("Analysis", "analyse"),
    "oracle.checker": ("Flaw",),
    "oracle.judge": ("Judgement", "check", "verify"),
    "oracle.linprog": ("linprog",),
    "oracle.proofs": ("write_proof",),
    "oracle.methods": ("solve",),
    "model.trace": ("Trace",),
    "reference.interior.central_path": ("central_path", "in_neighbourhood"),
    "reference.interior.ellipsoids": ("find_point", "lowner_john"),
    "reference.pivoting.enumeration": ("basic_points",),
    "reports.paths": ("plot",),
    "reports.worked": ("explain",),
    "teaching": ("grade",),
    "grading.gradebook": ("Grades",),
    "validation": ("validate",),
}
__all__ = sorted(name for names in _HOMES.values() for name in names)  # pyright: ignore[reportUnsupportedDunderAll]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(importlib.import_module(f".{home}", __name__), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
