"""`lpwitness solve`."""

from typing import Annotated

import typer

from ..model.answer import Answer
from ..model.formats import read
from ..model.formats.json_format import dump
from ..model.numbers import approximate, brief, exact
from ..model.vector import Vector
from ..oracle.solve import solve as solve_exactly
from .common import AsJson, ProblemFile, Relax, print_columns

_MOST_ENTRIES, _LONGEST_FRACTION = 15, 30
_PROOFS = {
    "optimal": "x and y are feasible, and their objectives are equal",
    "infeasible": "the rows, weighted by y, contradict the bounds",
    "unbounded": "x is feasible, and the ray improves it for ever",
}


def solve(
    file: ProblemFile,
    as_json: AsJson = False,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Stop with status unknown after this long.")
    ] = None,
    relax: Relax = False,
) -> None:
    """Solve an LP exactly, with a proof.

    Example: lpwitness solve examples/workshop.lp
    """
    try:
        answer = solve_exactly(read(file, relax=relax), time_limit=time_limit)
    except KeyboardInterrupt:
        answer = Answer("unknown", message="interrupted")
    if as_json:
        print(dump(answer.to_dict()), end="")
    else:
        print_answer(answer)
    raise typer.Exit(answer.status == "unknown")


def print_answer(answer: Answer) -> None:
    facts = [("status", answer.status)]
    if answer.objective is not None:
        value = exact(answer.objective)
        decimal, fraction = approximate(value, 16), str(value)
        same = fraction == decimal or len(fraction) > _LONGEST_FRACTION
        facts.append(("objective", decimal if same else f"{decimal} (exactly {fraction})"))
    if answer.message:
        facts.append(("reason", answer.message))
    elif answer.status in _PROOFS:
        facts.append(("proof", f"checked exactly: {_PROOFS[answer.status]}"))
    print_columns(facts)
    for kind, key, vector in (
        ("column", "x", answer.x),
        ("column", "ray", answer.ray),
        ("row", "y", answer.y),
    ):
        if vector:
            _print_vector(kind, key, vector)


def _print_vector(kind: str, key: str, vector: Vector) -> None:
    """All entries of a short vector, and the first nonzeros of a long one."""
    entries = list(zip(vector.names, vector.numerators, strict=True))
    if len(entries) > _MOST_ENTRIES:
        entries = [entry for entry in entries if entry[1]]
    table = [(kind, key, "")]
    for name, numerator in entries[:_MOST_ENTRIES]:
        value = numerator / vector.denominator
        text = brief(value)
        table.append((name, approximate(value), f"= {text}") if "/" in text else (name, text, ""))
    print()
    print_columns(table)
    if len(entries) > _MOST_ENTRIES:
        print(f"... and {len(entries) - _MOST_ENTRIES:,} more nonzeros; --json prints them all, exactly")
    elif len(entries) < len(vector):
        print(f"The other {len(vector) - len(entries):,} are 0.")
