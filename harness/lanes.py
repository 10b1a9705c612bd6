"""A lane for each core. Each is a process, fed by a thread of this one."""

import os
import queue
import threading
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..model.errors import InputError
from ..oracle.judge import exact_tolerance
from .channel import Child, Died, Message
from .specs import SolverSpec
from .tasks import Task


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def make_plan(
    solvers: Sequence[SolverSpec],
    out: Path | None,
    tol: float,
    timeout: float | None,
    relax: bool = False,
    seed: int = 0,
) -> Message:
    """What every lane is told before its first task."""
    exact_tolerance(tol)
    if timeout is not None and not timeout > 0:
        raise InputError(f"the timeout must be more than 0 seconds, not {timeout}")
    names = [solver.name for solver in solvers]
    if len(set(names)) < len(names):
        raise InputError(f"two solvers have the name {max(names, key=names.count)}")
    options = {"tol": tol, "timeout": timeout, "relax": relax, "seed": seed}
    folders = {"out": out and str(out.absolute()), "shown_out": out and str(out)}
    return {"solvers": list(map(asdict, solvers)), **folders, **options}


class Lanes:
    """Iterating gives (the task's number, its reply) as they arrive. Tasks are drawn only when a lane is free."""

    def __init__(
        self, plan: Message, tasks: Iterable[tuple[int, Task]], jobs: int | None, most: int | None = None
    ) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(f"jobs must be at least 1, not {jobs}")
        self.plan, self.stopping, self.waiting = plan, False, iter(tasks)
        self.solvers: Message = {}  # Their forms and versions, once a lane has loaded them.
        self.replies: queue.SimpleQueue[tuple[int | None, Message] | None] = queue.SimpleQueue()
        self.children: list[Child] = []
        self.lock = threading.Lock()
        self.running = min(jobs or usable_cores(), 10**9 if most is None else most)
        for _ in range(self.running):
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

    def _next(self) -> tuple[int, Task] | None:
        with self.lock:
            return None if self.stopping else next(self.waiting, None)

    def _feed(self) -> None:
        try:
            lane = self._start()
            while lane and (entry := self._next()):
                number, task = entry
                try:
                    self.replies.put((number, lane.ask(asdict(task))))
                except Died as death:
                    self.replies.put(
                        (number, {"error": f"{task.name}: lpwitness itself failed; its process {death}"})
                    )
                    lane = self._start()
        finally:
            self.replies.put(None)

    def __iter__(self) -> Iterator[tuple[int, Message]]:
        while self.running:
            if (entry := self.replies.get()) is None:
                self.running -= 1
            elif entry[0] is not None:
                yield entry[0], entry[1]
            elif isinstance(entry[1].get("error"), str):
                raise InputError(entry[1]["error"])
            else:
                self.solvers = entry[1]

    def __enter__(self) -> "Lanes":
        return self

    def __exit__(self, *exception: Any) -> None:
        with self.lock:
            self.stopping = True
        for child in self.children:
            child.stop()
