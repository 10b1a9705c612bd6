"""`lpwitness solve`."""

import sys
from pathlib import Path

import click

from ..model.answer import Answer
from ..model.formats import read
from ..model.formats.json_format import dump
from ..oracle.proofs import proof_format, write_proof
from ..oracle.solve import solve as solve_exactly
from . import common
from .answers import print_analysis, print_answer


@click.command()
@common.problem_file
@click.option(
    "--analyse", "--analyze", is_flag=True, help="Add uniqueness, degeneracy and ranging, or a conflict."
)
@click.option(
    "--proof",
    "proofs",
    metavar="OUT",
    type=common.PATH,
    multiple=True,
    help="Write the proof: NAME.vipr or NAME.py.",
)
@click.option("--time-limit", metavar="SECONDS", type=float, help="Stop with status unknown after this long.")
@common.relax
@common.as_json
def solve(
    file: Path, analyse: bool, proofs: tuple[Path, ...], time_limit: float | None, relax: bool, as_json: bool
) -> None:
    """Solve an LP exactly, with a proof.

    Example: lpwitness solve examples/workshop.lp
    """
    for proof in proofs:
        proof_format(proof)
    try:
        problem = read(file, relax=relax)
        answer = solve_exactly(problem, time_limit=time_limit)
    except KeyboardInterrupt:
        problem, answer = None, Answer("unknown", message="interrupted")
    analysis = None
    if analyse and problem:
        from ..oracle.analysis import Analysis

        analysis = Analysis(problem, answer)
    if as_json:
        print(dump(answer.to_dict() | ({"analysis": analysis.to_dict()} if analysis else {})), end="")
    else:
        print_answer(answer)
        if analysis:
            print_analysis(analysis)
    if problem is None or answer.status == "unknown":
        sys.exit(1)
    for proof in proofs:
        write_proof(problem, answer, proof)
