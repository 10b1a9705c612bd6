"""Grades a class, storing each student's record as it comes so that a run can resume."""

import json
import os
import queue
import threading
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from .. import __version__
from ..harness.campaign import Progress
from ..harness.channel import Child, Died, Message
from ..harness.trial import folder_name
from ..model.errors import InputError, InputWarning, listing
from ..model.formats.json_format import dump, load
from ..model.formats.source import Source, save
from .assignment import Assignment
from .cases import questions
from .submissions import Broken, Submission, digest, read_files
from .walls import UNPROTECTED, has_walls

FORMAT, VERSION = "lpwitness-grade", 1


def _record_path(out: Path, student: str) -> Path:
    return out / "records" / f"{folder_name(student)}.json"


def _fingerprint(assignment: Assignment, submission: Submission) -> str:
    try:
        content = digest(read_files(submission))
    except (Broken, OSError) as error:
        content = str(error)
    return digest({f"{__version__} {assignment.fingerprint} {content}": b""})


def _stored(out: Path | None, student: str) -> Message | None:
    if not out or not (path := _record_path(out, student)).exists():
        return None
    try:
        load(source := Source.load(path), FORMAT, VERSION)
    except InputError:
        return None
    return json.loads(source.text)


def grade_class(
    assignment: Assignment,
    submissions: list[Submission],
    out: Path | None,
    regrade: Sequence[str],
    jobs: int | None,
    progress: Progress | None,
) -> list[Message]:
    """A record for each student. One that is stored is used again, if nothing that it came from has changed."""
    if os.name != "posix":
        raise InputError("grading needs Linux or macOS; on Windows, use WSL")
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be at least 1, not {jobs}")
    if unknown := set(regrade) - {submission.student for submission in submissions}:
        known = listing([submission.student for submission in submissions])
        raise InputError(f"there is no submission of {min(unknown)!r}; the students are {known}")
    for part in assignment.parts:
        questions(assignment, part, "")  # A part that gives no LP is reported before anyone is graded.
    if not has_walls() and (assignment.secret or len(submissions) > 1):
        warnings.warn(UNPROTECTED, InputWarning, stacklevel=3)
    facts = {"format": FORMAT, "version": VERSION, "title": assignment.title, "contained": has_walls()}
    facts["max_score"] = sum(part.points for part in assignment.parts)
    records, waiting = {}, []
    for submission in submissions:
        student, fingerprint = submission.student, _fingerprint(assignment, submission)
        old = _stored(out, student)
        if (
            old
            and old.get("fingerprint") == fingerprint
            and old["status"] != "error"
            and student not in regrade
        ):
            records[student] = old
            continue
        own = {"student": student, "id": submission.id, "fingerprint": fingerprint}
        records[student] = (
            facts | own | {"status": "pending", "note": "", "score": None, "parts": [], "lessons": []}
        )
        if not regrade or student in regrade:
            waiting.append(submission)
    private = [
        assignment.path.parent,
        *(Path(path) for each in submissions for path in each.paths),
        *filter(None, [out]),
    ]
    request = {
        "assignment": str(assignment.path.absolute()),
        "private": [str(path.absolute()) for path in private],
    }
    with suppress(KeyboardInterrupt), _Graders(request, waiting, jobs) as graders:
        for done in range(1, len(waiting) + 1):
            student, reply = graders.finished.get()
            records[student] |= reply
            if out:
                save(_record_path(out, student), dump(records[student]))
            if progress:
                progress(done, len(waiting), sum(record["status"] == "error" for record in records.values()))
    return list(records.values())


class _Graders:
    def __init__(self, request: Message, submissions: list[Submission], jobs: int | None) -> None:
        self.request, self.waiting, self.lock = request, submissions[::-1], threading.Lock()
        self.finished: queue.SimpleQueue[tuple[str, Message]] = queue.SimpleQueue()
        self.children: list[Child] = []
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        for _ in range(min(jobs or cores, len(submissions))):
            threading.Thread(target=self._work, daemon=True).start()

    def _work(self) -> None:
        child = None
        while True:
            with self.lock:
                if not self.waiting:
                    return
                submission = self.waiting.pop()
            try:
                if not child:
                    self.children.append(child := Child(f"{__package__}.grader"))
                reply = child.ask(self.request | {"submission": asdict(submission)})
            except (Died, OSError) as death:
                child, reply = None, {"status": "error", "note": f"the grader's process {death}"}
            self.finished.put((submission.student, reply))

    def __enter__(self) -> "_Graders":
        return self

    def __exit__(self, *exception: object) -> None:
        with self.lock:
            self.waiting.clear()
        for child in self.children:
            child.stop()
