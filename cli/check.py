"""`lpwitness check`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from ..model.arrays import at
from ..model.formats import read, read_answer
from ..model.formats.json_format import dump
from .common import AsJson, ProblemFile, Relax, Tolerance, print_columns


def check(
    file: ProblemFile,
    answer: Annotated[Path, typer.Argument(metavar="ANSWER", help="A solver's answer, in JSON.")],
    tol: Tolerance = 1e-6,
    as_json: AsJson = False,
    relax: Relax = False,
) -> None:
    """Judge one answer to one LP.

    Example: lpwitness check examples/workshop.lp examples/workshop.answer.json
    """
    from ..oracle import judge

    judge.exact_tolerance(tol)
    problem, fields = read(file, relax=relax), read_answer(answer)
    judgement = at(str(answer), lambda: judge.check(problem, fields, tol=tol))
    measures = {key: value for key in judge.MEASURES if (value := getattr(judgement, key)) is not None}
    if as_json:
        # JSON has no infinity.
        print(dump(judgement.to_dict() | {k: "inf" for k, v in measures.items() if math.isinf(v)}), end="")
    else:
        lines = [(key.replace("_", " "), f"{value:.3g}") for key, value in measures.items()]
        print_columns([("verdict", judgement.verdict), *lines, ("reason", judgement.reason)])
    raise typer.Exit(judgement.failed)
