"""Options and printing that the commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from ..model.errors import InputError

ProblemFile = Annotated[
    Path, typer.Argument(metavar="FILE", help="An MPS, LP or JSON file, plain or compressed.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Relax = Annotated[bool, typer.Option("--relax", help="Treat integer variables as continuous.")]
Tolerance = Annotated[float, typer.Option("--tol", metavar="T", help="Relative tolerance.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="A setting; may be repeated.")
]


def parse_settings(pairs: list[str] | None) -> dict[str, Any]:
    settings = {}
    for pair in pairs or ():
        key, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"--set needs KEY=VALUE, not {pair!r}")
        settings[key.strip()] = value.strip()
    return settings


def print_columns(rows: Sequence[Sequence[str]]) -> None:
    """A plain table. Importing Rich would take longer than solving a small LP."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
