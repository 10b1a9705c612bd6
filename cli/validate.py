"""`lpwitness validate`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .common import AsJson, Relax, Tolerance

if TYPE_CHECKING:
    from ..harness.campaign import Progress
    from ..harness.results import Results


def validate(
    paths: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE or DIR]...", help="LPs to run on.")
    ] = None,
    solvers: Annotated[
        list[str] | None,
        typer.Option(
            "--solver", metavar="S", help="scipy (the default), highs, file.py:function or module:function."
        ),
    ] = None,
    suite: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="quick, standard (the default with no files) or stress."),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", min=0, max=10**15, help="Picks the suite's cases.")] = 0,
    timeout: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="For each case.  [default: 10; for a file, 300]")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where results go.")] = Path("lpwitness-results"),
    form: Annotated[
        str | None,
        typer.Option(
            "--form", metavar="FORM", help="What a function takes: linprog, standard, inequality or general."
        ),
    ] = None,
    tol: Tolerance = 1e-6,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Cases at a time.  [default: all cores]")
    ] = None,
    relax: Relax = False,
    as_json: AsJson = False,
) -> None:
    """Judge solvers on a generated suite, or on your files.

    Example: lpwitness validate --solver examples/tableau_simplex.py:solve --suite quick
    """
    from .. import validation
    from ..model.formats.json_format import dump

    with _progress_bar() as progress:
        results = validation.validate(
            solvers or "scipy",
            paths or (),
            suite=suite,
            seed=seed,
            form=form,
            tol=tol,
            timeout=timeout,
            relax=relax,
            jobs=jobs,
            out=out,
            progress=progress,
        )
    if as_json:
        print(dump({"ok": results.ok, **results.run, "failures": results.failures}), end="")
    elif results.rows:
        _print_summary(results, out)
    for error in results.errors:
        print(f"error: {error}", file=sys.stderr)
    raise typer.Exit(2 if results.errors else 0 if results.ok else 1)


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
