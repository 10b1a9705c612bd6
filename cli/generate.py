"""`lpwitness generate`."""

from pathlib import Path
from typing import Annotated

import typer

from ..model.errors import InputError
from ..model.formats import split_name, write, write_portably
from ..model.formats.json_format import dump
from ..model.formats.source import save
from .common import Settings, parse_settings, print_columns


def _list_families(wanted: bool) -> None:
    if wanted:
        from ..generators.cases import FAMILIES

        defaults = {
            k: " ".join(f"{s}={v.default}" for s, v in f.settings.items()) for k, f in FAMILIES.items()
        }
        print_columns([(name, defaults[name], family.summary) for name, family in FAMILIES.items()])
        raise typer.Exit


def generate(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="A family, or the id of a case.")],
    out: Annotated[Path, typer.Option(metavar="PATH", help="An .mps, .lp or .json file, or a folder.")],
    settings: Settings = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The first seed.  [default: 0]")] = None,
    count: Annotated[int, typer.Option(metavar="N", min=1, help="How many cases, with seeds in a row.")] = 1,
    show: Annotated[
        bool, typer.Option("--list", callback=_list_families, is_eager=True, help="List the families.")
    ] = False,
) -> None:
    """Write LPs, each with its proved answer beside it.

    Example: lpwitness generate infeasible --set m=3 --set n=5 --seed 1 --out case.mps
    """
    from ..generators import cases

    is_file = split_name(out)[1] is not None
    if is_file and count > 1:
        raise InputError(f"{out}: several cases need a folder, not a file")
    first = cases.case_id(family, parse_settings(settings) | ({} if seed is None else {"seed": seed}))
    for k in range(count):
        case = cases.generate(first, seed=int(first.rpartition("=")[2]) + k)
        if is_file:
            write(case.problem, out)
        file = out if is_file else write_portably(case.problem, out / case.id)
        answer = file.with_name(f"{split_name(file)[0]}.answer.json")
        save(answer, dump(case.answer.to_dict()))
        print(f"{file}  ({case.answer.status}; the answer is in {answer.name})")
