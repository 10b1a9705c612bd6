"""An LP with its proved answer."""

from dataclasses import dataclass
from typing import Any

from ..model.answer import Answer
from ..model.problem import Problem


@dataclass(frozen=True)
class Case:
    """For a generated case, `generate(case.id)` makes it again."""

    id: str
    family: str
    problem: Problem
    answer: Answer
    start: dict[str, Any]  # Settings for a method, if the family has a start of its own.
