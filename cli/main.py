"""The `lpwitness` command. Exit status: 0, all is well; 1, a failure or no answer; 2, bad input."""

import io
import sys
import warnings
from typing import Any

import click

from .. import __version__
from ..model.errors import InputError, InputWarning
from .audit import audit
from .check import check
from .claims import claims
from .compare import compare
from .convert import convert
from .generate import generate
from .grade import assignment, bundle, exercises, grade, gradescope
from .shrink import hunt, shrink
from .solve import solve
from .solvers import solvers
from .validate import report, validate


# Click, not Typer: Typer's imports alone take as long as solving a small LP may.
@click.group(
    commands=[
        validate,
        solve,
        check,
        convert,
        report,
        generate,
        shrink,
        hunt,
        compare,
        solvers,
        claims,
        audit,
        assignment,
        grade,
        bundle,
        exercises,
        gradescope,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 110},
)
@click.version_option(__version__, message="lpwitness %(version)s")
def app() -> None:
    """Tells you whether a linear-programming solver is right, and proves it."""


def _show_warning(message: Warning | str, *where: Any, **more: Any) -> None:
    print(f"warning: {message}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = _show_warning
        try:
            app(arguments, prog_name="lpwitness")
        except InputError as error:
            print(f"error: {error}", file=sys.stderr)
            sys.exit(2)
