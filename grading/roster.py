"""A class list, and its match to the submissions."""

import csv
import io
import re
import unicodedata
from os import PathLike
from typing import Any

from ..model.errors import InputError
from ..model.formats.source import Source

_NAME_COLUMNS = ("student", "name", "full name")


def read_roster(path: str | PathLike[str]) -> list[dict[str, str]]:
    """A CSV file with a header, separated by commas, semicolons or tabs."""
    text = (source := Source.load(path)).text.lstrip("\n")
    reader = csv.reader(io.StringIO(text), delimiter=max(",;\t", key=text.partition("\n")[0].count))
    try:
        header, *rows = [[cell.strip() for cell in row] for row in reader if "".join(row).strip()] or [[]]
    except csv.Error as error:
        raise source.error(reader.line_num, str(error)) from None
    if not rows:
        raise InputError(f"{path}: a roster needs a header, and a line for each student")
    # Canvas's gradebook has a line for the points under its header.
    return [dict(zip(header, row, strict=False)) for row in rows if row[0] != "Points Possible"]


def _key(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def _keys(entry: dict[str, str]) -> set[str]:
    """Each cell, an address's first part, and the name in either order."""
    cells = list(entry.values())
    names = [
        value
        for column, value in entry.items()
        if re.search("(first|last|sur|given|family).?name", column.lower())
    ]
    turned = ["".join(reversed(cell.split(","))) for cell in cells]
    turned += ["".join(reversed(cell.rsplit(None, 1))) for cell in cells]
    return set(
        map(
            _key,
            [*cells, *turned, *(c.partition("@")[0] for c in cells), "".join(names), "".join(names[::-1])],
        )
    ) - {""}


def name_of(entry: dict[str, str]) -> str:
    named = [value for column, value in entry.items() if column.lower() in _NAME_COLUMNS]
    parts = [value for column, value in entry.items() if column.lower().endswith("name")]
    return named[0] if named else " ".join(parts[:2]) or next(iter(entry.values()))


def _shares_a_word(entry: dict[str, str], student: str) -> bool:
    return any(
        len(word) > 1 and word in _key(student) for word in map(_key, re.split(r"[\s,]+", name_of(entry)))
    )


def match_roster(roster: list[dict[str, str]], records: list[dict[str, Any]]) -> list[tuple[Any, Any]]:
    """(entry, record) in the roster's order, either of which may be None. A doubtful match is not made."""
    keys, claims, left = list(map(_keys, roster)), [[] for _ in roster], []
    for record in records:
        by_name, by_id = (
            {k for k, own in enumerate(keys) if _key(record[f]) in own} for f in ("student", "id")
        )
        # Moodle's number is not the student's own, so a number counts only beside a part of the name.
        by_id = {k for k in by_id if _shares_a_word(roster[k], record["student"])}
        fits = by_name if len(by_name) == 1 else by_name & by_id if by_name else by_id
        (claims[min(fits)] if len(fits) == 1 else left).append(record)
    matched = [(entry, record) for entry, own in zip(roster, claims, strict=True) for record in own or [None]]
    return matched + [(None, record) for record in left]
