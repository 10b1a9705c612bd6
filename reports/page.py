"""The self-contained HTML report of a campaign."""

from pathlib import Path

import jinja2

from ..harness.results import Results
from ..model.formats import read
from ..model.formats.lp_writer import write_lp
from ..model.formats.source import save
from ..oracle.judge import FAILING
from .tables import headline, telling_failures, verdict_counts

_MOST_SHOWN = 200
_PREVIEW_SIZE = 24  # Rows plus columns.

_MEANINGS = {
    "proved": "The answer is an exact certificate.",
    "pass": "The status is right, and all that was returned is within tolerance.",
    "borderline": "The status or objective is not the true one, but is right for an LP within tolerance.",
    "unsupported": "The solver's form or limits exclude the case.",
    "inaccurate": "The status is right. A residual or the objective misses the tolerance, but is within 1e-3.",
    "wrong": "The status is wrong, or a point, multiplier, ray or objective misses by more than 1e-3.",
    "gave_up": "The solver stopped without an answer.",
    "crash": "The solver raised an error, died, or returned something that is no answer.",
    "timeout": "The solver ran out of time.",
}


def template(name: str) -> jinja2.Template:
    loader = jinja2.FileSystemLoader(Path(__file__).parent / "templates")
    return jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True
    ).get_template(name)


def write_report(folder: Path) -> Path:
    results = Results.load(folder)
    failures = [row | _evidence(folder, row) for row in telling_failures(results, _MOST_SHOWN)]
    page = template("validation.html").render(
        results=results,
        headline=headline(results),
        tables=verdict_counts(results),
        failures=failures,
        borderline=[row for row in results.rows if row["verdict"] == "borderline"],
        most=_MOST_SHOWN,
        failing=FAILING,
        meanings=_MEANINGS,
    )
    save(folder / "report.html", page)
    return folder / "report.html"


def _evidence(folder: Path, row: dict[str, str]) -> dict[str, object]:
    """The saved files of a failure, and the LP itself if it is small enough to read."""
    saved = (folder / row["file"]).parent
    files = sorted(file for file in saved.glob("*.*") if file.is_file())
    judged = next((file for file in files if file.stem == "given"), folder / row["file"])
    small = int(row["rows"]) + int(row["columns"]) <= _PREVIEW_SIZE and judged.exists()
    return {
        "links": {file.name: file.relative_to(folder).as_posix() for file in files},
        "preview": write_lp(read(judged)).split("\n", 1)[1] if small else None,
    }
