"""Runs solvers over cases, with a lane for each core."""

import os
import platform
import queue
import threading
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path

from .. import __version__
from ..model.errors import InputError, InputWarning
from ..oracle.judge import exact_tolerance
from .channel import Child, Died, Message
from .results import Results, prepare_folder
from .solver import SolverSpec
from .tasks import Task

Progress = Callable[[int, int, int], None]  # Cases done, cases in all, failures so far.


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Lanes:
    """Each lane is a process, fed by a thread of this one. Replies arrive in `replies`, by task number."""

    def __init__(self, plan: Message, tasks: Sequence[Task], count: int) -> None:
        self.plan, self.stopping = plan, False
        self.waiting = iter(list(enumerate(tasks)))
        self.replies: queue.SimpleQueue[tuple[int | None, Message]] = queue.SimpleQueue()
        self.children: list[Child] = []
        self.lock = threading.Lock()
        for _ in range(count):
            threading.Thread(target=self._feed, daemon=True).start()

    def _start(self) -> Child | None:
        with self.lock:
            if self.stopping:
                return None
            self.children.append(lane := Child(f"{__package__}.lane"))
        try:
            reply = lane.ask(self.plan)
        except Died as death:
            reply = {"error": f"a worker could not start: it {death}"}
        self.replies.put((None, reply))
        return None if isinstance(reply.get("error"), str) else lane

    def _feed(self) -> None:
        lane = self._start()
        while lane and not self.stopping and (entry := next(self.waiting, None)):
            number, task = entry
            try:
                self.replies.put((number, lane.ask(asdict(task))))
            except Died as death:
                self.replies.put(
                    (number, {"error": f"{task.name}: lpwitness itself failed; its process {death}"})
                )
                lane = self._start()

    def close(self) -> None:
        with self.lock:
            self.stopping = True
        for child in self.children:
            child.stop()


def run_campaign(
    solvers: Sequence[SolverSpec],
    tasks: Sequence[Task],
    *,
    out: Path | None,
    tol: float,
    timeout: float | None = None,
    relax: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Results:
    """A file that cannot be read costs only itself, and Ctrl-C keeps the results so far."""
    exact_tolerance(tol)
    if timeout is not None and not timeout > 0:
        raise InputError(f"the timeout must be more than 0 seconds, not {timeout}")
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs must be at least 1, not {jobs}")
    names = [solver.name for solver in solvers]
    if len(set(names)) < len(names):
        raise InputError(f"two solvers have the name {max(names, key=names.count)}")
    plan = {
        "solvers": list(map(asdict, solvers)),
        "out": out and str(out.absolute()),
        "tol": tol,
        "timeout": timeout,
        "relax": relax,
    }
    versions = {"lpwitness": __version__, "Python": platform.python_version()}
    results = Results([], {"tolerance": tol, "versions": versions, "cases": len(tasks), "errors": []})
    done: dict[int, Message] = {}
    start, failures, warned = time.perf_counter(), 0, set()
    previous = out and prepare_folder(out)
    lanes = _Lanes(plan, tasks, min(jobs or usable_cores(), len(tasks)))
    try:
        while len(done) < len(tasks):
            number, reply = lanes.replies.get()
            if number is None:
                if isinstance(reply.get("error"), str):
                    raise InputError(reply["error"])
                results.run["solvers"] = reply
                continue
            done[number] = reply
            for message in reply.get("warnings", ()):
                if message not in warned:
                    warned.add(message)
                    warnings.warn(message, InputWarning, stacklevel=2)
            failures += len(Results(reply.get("rows", []), {}).failures)
            if progress:
                progress(len(done), len(tasks), failures)
    except KeyboardInterrupt:
        results.run["interrupted"] = True
    finally:
        lanes.close()
    replies = [done[number] for number in sorted(done)]
    rows = [row for reply in replies for row in reply.get("rows", ())]
    results.rows = sorted(rows, key=lambda row: names.index(row["solver"]))
    results.run |= {
        "errors": [r["error"] for r in replies if "error" in r],
        "seconds": time.perf_counter() - start,
    }
    if out and rows:
        results.save(out)
        if previous:
            results.remove_stale_evidence(out, previous, keep=[task.path for task in tasks if task.path])
    return results
