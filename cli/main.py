"""The `lpwitness` command. Exit status: 0, all is well; 1, a failure or no answer; 2, bad input."""

import io
import sys
import warnings
from typing import Annotated, Any

import typer

from .. import __version__
from ..model.errors import InputError, InputWarning
from .check import check
from .generate import generate
from .solve import solve
from .validate import validate

app = typer.Typer(
    help="Tells you whether a linear-programming solver is right, and proves it.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (validate, solve, check, generate):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"lpwitness {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    pass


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
