"""`lpwitness validate`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from . import common

if TYPE_CHECKING:
    from ..harness.campaign import Progress
    from ..harness.results import Results


@click.command()
@click.argument("paths", metavar="[FILE or DIR]...", type=common.PATH, nargs=-1)
@click.option(
    "--solver",
    "solvers",
    metavar="S",
    multiple=True,
    default=["scipy"],
    help="scipy, highs, a textbook method, file.py:function or module:function.",
)
@click.option(
    "--form", metavar="FORM", help="What a function takes: linprog, standard, inequality or general."
)
@click.option("--suite", metavar="NAME", help="quick, standard (the default with no files) or stress.")
@click.option("--seed", metavar="N", type=click.IntRange(0), default=0, help="Picks the suite's cases.")
@click.option(
    "--timeout", metavar="SECONDS", type=float, help="For each case.  [default: 10; for a file, 300]"
)
@common.tolerance
@click.option("--jobs", metavar="N", type=int, help="Cases at a time.  [default: all cores]")
@click.option("--out", metavar="DIR", type=common.PATH, default="lpwitness-results", help="Where results go.")
@common.relax
@common.as_json
def validate(
    paths: tuple[Path, ...], solvers: tuple[str, ...], out: Path, as_json: bool, **options: Any
) -> None:
    """Judge solvers on a generated suite, or on your files.

    Example: lpwitness validate --solver examples/tableau_simplex.py:solve --suite quick
    """
    from .. import validation
    from ..model.formats.json_format import dump

    with _progress_bar() as progress:
        results = validation.validate(solvers, paths, out=out, progress=progress, **options)
    if as_json:
        print(dump({"ok": results.ok, **results.run, "failures": results.failures}), end="")
    elif results.rows:
        _print_summary(results, out)
    for error in results.errors:
        print(f"error: {error}", file=sys.stderr)
    sys.exit(2 if results.errors else 0 if results.ok else 1)


@contextmanager
def _progress_bar() -> Iterator["Progress"]:
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    columns = (
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        "{task.description}",
    )
    with progress.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda done, total, failed: bar.update(
            task, completed=done, total=total, description=f"{failed} failed"
        )


def _print_summary(results: "Results", out: Path) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from ..oracle.judge import FAILING
    from ..reports.tables import headline, telling_failures, verdict_counts

    console = Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 200)
    for solver, counts in verdict_counts(results).items():
        table = Table("family", box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for column in counts.columns:
            table.add_column(column, justify="right")
        for family, row in counts.iterrows():
            cells = [
                Text(str(n or "."), "bold red" if n and key in FAILING else "") for key, n in row.items()
            ]
            table.add_row(Text(str(family)), *cells)
        table.rows[-1].style = "bold"
        about = results.run["solvers"][solver]
        console.print(f"{solver} {about['version'] or '(' + about['form'] + ' form)'}", style="bold")
        console.print(table, "")
    for row in telling_failures(results, 3):
        console.print(f"{row['verdict']}: {row['solver']} on {row['case']}", style="bold", soft_wrap=True)
        console.print(f"  {row['reason']}\n  {row['command']}\n", soft_wrap=True)
    console.print(headline(results), style="bold green" if results.ok else "bold red", soft_wrap=True)
    console.print(f"Report: {out / 'report.html'}", soft_wrap=True)
