"""The results of a campaign, and the folder that stores them."""

import contextlib
import csv
import io
import shutil
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from ..model.errors import InputError
from ..model.formats.json_format import dump, load
from ..model.formats.source import Source, save
from ..oracle.judge import FAILING, MEASURES

FORMAT, VERSION = "lpwitness-run", 1

_TEXTS = ("solver", "case", "family", "verdict", "kind", "reason", "status", "true_status")
_WHOLE = ("rows", "columns", "iterations")
COLUMNS: tuple[str, ...] = (
    *_TEXTS,
    "objective",
    "true_objective",
    *MEASURES,
    *_WHOLE,
    "seconds",
    "known",
    "file",
    "command",
)

# A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


@dataclass
class Results:
    """One row for each solver and case, as in results.csv, and the facts of the run."""

    rows: list[dict[str, Any]]
    run: dict[str, Any]

    @property
    def failures(self) -> list[dict[str, Any]]:
        return [row for row in self.rows if row["verdict"] in FAILING]

    @property
    def new_failures(self) -> list[dict[str, Any]]:
        """The failures that the known-failures file does not list."""
        return [row for row in self.failures if not row.get("known")]

    @property
    def errors(self) -> list[str]:
        """Why some cases could not be run at all."""
        return self.run.get("errors", [])

    @property
    def ok(self) -> bool:
        return not (self.new_failures or self.errors or self.run.get("interrupted"))

    def table(self) -> Any:
        """The rows as a pandas DataFrame."""
        import pandas

        return pandas.DataFrame(self.rows, columns=list(COLUMNS))

    def save(self, folder: Path) -> None:
        text = io.StringIO()
        writer = csv.DictWriter(text, COLUMNS, lineterminator="\n")
        writer.writeheader()
        for row in self.rows:
            writer.writerow(row | {key: as_cell(row[key]) for key in _TEXTS})
        save(folder / "results.csv", text.getvalue())
        save(folder / "run.json", dump({"format": FORMAT, "version": VERSION, **self.run}))

    @classmethod
    def load(cls, folder: str | PathLike[str]) -> "Results":
        """Read a run from its folder, or from the results.csv in it."""
        folder = Path(folder).parent if Path(folder).name == "results.csv" else Path(folder)
        run = load(Source.load(folder / "run.json"), FORMAT, VERSION)
        rows = csv.DictReader(io.StringIO(Source.load(folder / "results.csv").text))
        return cls([{key: _cell(key, row.get(key)) for key in COLUMNS} for row in rows], run)

    def remove_stale_evidence(self, folder: Path, previous: "Results", keep: list[str]) -> None:
        """Remove the folders that the previous run saved and this one did not, unless this one read them."""
        wanted = {(folder / row["file"]).resolve().parent for row in self.rows if row.get("file")}
        wanted |= {Path(path).resolve().parent for path in keep}
        for row in previous.rows:
            stale = (folder / (row["file"] or "")).resolve().parent
            if stale not in wanted and stale.parent.parent == (folder / "failures").resolve():
                shutil.rmtree(stale, ignore_errors=True)
                for parent in (stale.parent, stale.parent.parent):
                    with contextlib.suppress(OSError):
                        parent.rmdir()

    def __repr__(self) -> str:
        return f"<Results: {len(self.rows)} rows, {len(self.failures)} failing>"


def _cell(key: str, text: str | None) -> Any:
    if not text:
        return None
    if key in _TEXTS:
        return text.removeprefix("'")
    return int(text) if key in _WHOLE else float(text) if key in (*MEASURES, "seconds") else text


def as_cell(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value


def require_folder(folder: Path) -> None:
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"{existing}: results need a folder, but this is a file")


def prepare_folder(folder: Path) -> Results | None:
    """Make sure, before the work, that results can go here. Returns the earlier run that they will replace."""
    require_folder(folder)
    try:
        return Results.load(folder)
    except (ValueError, csv.Error):
        return None
