"""Work on a Dask scheduler. Files travel with their task, so the workers need no shared disk."""

import math
import shlex
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from ..model.errors import InputError
from ..model.formats.source import save_bytes
from .channel import Message
from .lanes import Lanes
from .specs import split_options
from .tasks import Task

_CONNECT_SECONDS, _LARGEST_BATCH = 10, 1000


@contextmanager
def connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; to get it: pip install distributed") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        yield client


def threads(client: Any) -> int:
    return max(1, sum(client.nthreads().values()))


def as_finished(client: Any, work: Callable[..., Any], jobs: Iterable[tuple[Any, ...]]) -> Iterator[Any]:
    """The results of `work`, with only a few jobs for each thread in the scheduler's hands at a time."""
    from distributed import as_completed

    futures = (client.submit(work, *job, pure=False) for job in jobs)
    running = as_completed(list(islice(futures, 3 * threads(client))), loop=client.loop)
    for future in running:
        try:
            result = future.result()
        except InputError:
            raise
        except Exception as error:
            raise InputError(
                f"the cluster failed: {error!r}; the same command will go on from here"
            ) from None
        running.update(list(islice(futures, 1)))
        yield result


def _content(path: str) -> bytes | None:
    """None makes the worker look for the file itself, and report it in the usual way."""
    with suppress(OSError):
        return Path(path).read_bytes()
    return None


def _solver_file(solver: Message) -> str | None:
    place = split_options(solver["spec"])[0].rpartition(":")[0] if solver["kind"] == "function" else ""
    return place if place.endswith(".py") and not solver["pickled"] else None


def _run_batch(plan: Message, batch: dict[int, Task], files: dict[str, bytes]) -> tuple[Any, ...]:
    """On a worker: the solvers' traits, each task's reply, and the evidence of failures."""
    with tempfile.TemporaryDirectory() as scratch:
        out, moved = (
            Path(scratch, "out"),
            {path: Path(scratch, str(k), Path(path).name) for k, path in enumerate(files)},
        )
        for path, copy in moved.items():
            save_bytes(copy, files[path])
        solvers = [
            s | {"spec": s["spec"].replace(file, str(moved[file]), 1)}
            if (file := _solver_file(s) or "") in moved
            else s
            for s in plan["solvers"]
        ]
        tasks = [
            replace(task, path=str(moved[task.path])) if task.path in moved else task
            for task in batch.values()
        ]
        homes = {str(copy): path for path, copy in moved.items()} | {str(out): plan["out"] or ""}
        with Lanes(plan | {"solvers": solvers, "out": plan["out"] and str(out)}, tasks, 1) as lanes:
            numbers, replies = list(batch), dict(lanes)
        evidence = {
            path.relative_to(out).as_posix(): path.read_bytes() for path in out.rglob("*.*") if path.is_file()
        }
    return lanes.solvers, {numbers[k]: _at_home(reply, homes) for k, reply in replies.items()}, evidence


def _at_home(value: Any, homes: dict[str, str], key: str = "") -> Any:
    """With the worker's scratch paths turned back into the user's."""
    if isinstance(value, dict):
        return {name: _at_home(item, homes, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_at_home(item, homes, key) for item in value]
    if key == "command":
        return shlex.join(_at_home(shlex.split(value), homes, "word"))
    for scratch, home in homes.items() if key in ("word", "error", "warnings") else ():
        value = value.replace(scratch, home)
    return value


class ClusterLanes:
    """As `Lanes`, on a scheduler. Dask runs a lost worker's batches again, and each arrives once."""

    def __init__(self, client: Any, plan: Message, tasks: Sequence[Task]) -> None:
        self.client, self.plan, self.tasks = client, plan, tasks
        self.solvers: Message = {}

    def _jobs(self) -> Iterator[tuple[Any, ...]]:
        # Each batch starts its solvers anew, so batches are as large as an even spread allows.
        size = min(_LARGEST_BATCH, math.ceil(len(self.tasks) / 3 / threads(self.client)))
        numbered = enumerate(self.tasks)
        while batch := dict(islice(numbered, size)):
            paths = filter(
                None, [*map(_solver_file, self.plan["solvers"]), *(task.path for task in batch.values())]
            )
            yield self.plan, batch, {path: data for path in paths if (data := _content(path)) is not None}

    def __iter__(self) -> Iterator[tuple[int, Message]]:
        for solvers, replies, evidence in as_finished(self.client, _run_batch, self._jobs()):
            self.solvers = solvers
            for name, data in evidence.items():
                save_bytes(Path(self.plan["out"], name), data)
            yield from replies.items()


@contextmanager
def lanes_for(plan: Message, tasks: Sequence[Task], jobs: int | None, scheduler: str | None) -> Iterator[Any]:
    if scheduler is None:
        with Lanes(plan, tasks, jobs, len(tasks) or 1) as lanes:
            yield lanes
    else:
        with connected(scheduler) as client:
            yield ClusterLanes(client, plan, tasks)
