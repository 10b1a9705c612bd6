"""A run's results as they arrive, one line for each task, so that the same command can go on after a stop."""

import hashlib
import json
import shlex
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from .. import __version__
from ..model.arrays import at
from ..model.errors import InputError
from ..model.formats.json_format import require_format
from ..model.formats.source import describe
from .channel import Message
from .specs import split_options
from .tasks import Task

FORMAT, VERSION = "lpwitness-journal", 1
NAME = "journal.jsonl"


class OtherRun(InputError):
    """The folder holds the results of another command."""


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:20]


def run_identity(plan: Message, tasks: Sequence[Task]) -> str:
    """The same for the same command, even if its solvers or its files have been edited."""
    settings = [plan[key] for key in ("tol", "timeout", "relax", "variants", "seed")]
    return _digest(
        [settings, [(s["name"], s["form"]) for s in plan["solvers"]], [task.name for task in tasks]]
    )


def _edition(plan: Message, tasks: Sequence[Task]) -> str:
    """Changes when a problem's file does, or a file that a solver's name points to."""
    paths = [task.path for task in tasks if task.path]
    for solver in plan["solvers"]:
        spec, is_program = solver["spec"], solver["kind"] == "program"
        paths += (
            shlex.split(spec.removeprefix("cmd:"))
            if is_program
            else [split_options(spec)[0].rpartition(":")[0]]
        )
    states = []
    for path in filter(None, paths):
        with suppress(OSError):
            states.append((path, (state := Path(path).stat()).st_size, state.st_mtime_ns))
    return _digest([__version__, states, [solver["pickled"] for solver in plan["solvers"]]])


def read_journal(folder: Path) -> list[Message]:
    """Its whole lines, the header first. The last may have been cut by a kill or a full disk."""
    entries = []
    with suppress(OSError, ValueError), (folder / NAME).open("rb") as file:
        for line in file:
            if line.endswith(b"\n"):
                entries.append(json.loads(line))
    if entries and "run" not in at(str(folder / NAME), require_format, entries[0], FORMAT, VERSION):
        raise InputError(f"{folder / NAME}: this is not the journal of a run; move it away")
    return entries


def _stored_identity(folder: Path, entries: list[Message]) -> str | None:
    if entries:
        return entries[0]["run"]["id"]
    with suppress(OSError, ValueError, AttributeError):
        return json.loads((folder / "run.json").read_bytes()).get("id", "")
    return None


class Journal:
    def __init__(
        self, folder: Path, plan: Message, tasks: Sequence[Task], run: Message, overwrite: bool
    ) -> None:
        self.path, entries = folder / NAME, read_journal(folder)
        if not overwrite and _stored_identity(folder, entries) not in (None, run["id"]):
            raise OtherRun(f"{folder}: it holds another run; choose another --out, or give --overwrite")
        self.header = {"format": FORMAT, "version": VERSION, "edition": _edition(plan, tasks), "run": run}
        resumes = not overwrite and entries and entries[0] == self.header
        self.entries = entries[1:] if resumes else []
        self.done: dict[int, Message] = {entry["task"]: entry["reply"] for entry in self.entries}
        self.is_open = False

    def add(self, number: int, reply: Message, solvers: Message) -> None:
        entry = {"task": number, "reply": reply} | ({} if self.is_open else {"solvers": solvers})
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open("ab") as file:
                if not self.is_open:
                    whole = [self.header, *self.entries] if self.entries else []
                    file.truncate(sum(len(json.dumps(each)) + 1 for each in whole))
                    file.write(b"" if whole else json.dumps(self.header).encode() + b"\n")
                file.write(json.dumps(entry).encode() + b"\n")
        except OSError as error:
            raise InputError(
                f"{self.path}: cannot write it: {describe(error)}; the same command will go on from here"
            ) from None
        self.is_open = True

    def remove(self) -> None:
        self.path.unlink(missing_ok=True)
