"""A folder of results belongs to one run."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..model.errors import InputError
from ..model.formats.json_format import dump
from ..model.formats.source import save

FORMAT, VERSION = "lpwitness-mark", 1


class OtherRun(InputError):
    """The folder holds the results of another command."""

    @classmethod
    def of(cls, folder: Path, what: str = "another run") -> "OtherRun":
        return cls(f"{folder}: it holds {what}; choose another --out, or give --overwrite")


def identity(*facts: Any) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:20]


def fingerprint(path: str) -> str | None:
    """Changes when the file's content does."""
    with suppress(OSError, ValueError):
        if Path(path).is_file():
            with open(path, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()[:20]
    return None


def require_folder(folder: Path) -> None:
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"{existing}: results need a folder, but this is a file")


def stored_record(path: Path) -> dict[str, Any]:
    """A run's JSON record, which always has an `id`. Empty if there is none."""
    with suppress(OSError, ValueError, TypeError):
        return {"id": ""} | json.loads(path.read_bytes())
    return {}


def require_own(folder: Path, stored: dict[str, Any], wanted: str, overwrite: bool) -> None:
    """Make sure, before the work, that its results can go here."""
    require_folder(folder)
    if not overwrite and stored and stored["id"] != wanted:
        raise OtherRun.of(folder)


class Mark:
    """A hidden file that says which run of `grade`, `claims` or `hunt` a folder holds."""

    def __init__(self, folder: Path, command: str, facts: Any, overwrite: bool) -> None:
        self.path, self.id = folder / f".{command}.json", identity(facts)
        self.stored = {} if overwrite else stored_record(self.path)
        require_own(folder, self.stored, self.id, overwrite)

    def write(self, **more: Any) -> None:
        save(self.path, dump({"format": FORMAT, "version": VERSION, "id": self.id, **more}))
