"""The `lpwitness` command. Exit status: 0, all is well; 1, a failure or no answer; 2, bad input."""

import io
import sys
import warnings
from typing import Any

import click

from .. import __version__
from ..model.errors import InputError, InputWarning
from ..model.formats.source import describe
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


for _command in app.commands.values():
    _command.short_help = (_command.help or "").partition("\n")[0]  # Click would cut it off.


def _show_warning(message: Warning | str, *where: Any, **more: Any) -> None:
    print(f"warning: {message}", file=sys.stderr)


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = _show_warning
        try:
            sys.exit(app(arguments, prog_name="lpwitness", standalone_mode=False) or 0)
        except click.exceptions.NoArgsIsHelpError as error:
            error.show()
        except click.UsageError as error:
            command = error.ctx.command_path if error.ctx else "lpwitness"
            print(f"error: {error.format_message()}\nSee `{command} --help`.", file=sys.stderr)
        except InputError as error:
            print(f"error: {error}", file=sys.stderr)
        except OSError as error:
            print(f"error: {error.filename or 'the system refused'}: {describe(error)}", file=sys.stderr)
        except click.Abort:
            print("Interrupted.", file=sys.stderr)
            sys.exit(1)
        sys.exit(2)
