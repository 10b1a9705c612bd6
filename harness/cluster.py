"""Work on a Dask scheduler. Files travel with their task, so the workers need no shared disk."""

import math
import shlex
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from ..model.errors import InputError, InputWarning
from ..model.formats.source import save_bytes
from .channel import Message
from .lanes import Lanes
from .specs import SolverSpec
from .tasks import Task

_CONNECT_SECONDS = 10
# A batch starts its solvers anew, and is stored only when it ends. This length keeps both costs small.
_BATCH_SECONDS, _FIRST_BATCH, _LARGEST_BATCH = 20, 50, 5000
_BATCH_BYTES = 64 * 2**20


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
        if not client.nthreads():
            warnings.warn(f"the scheduler at {address} has no workers yet; waiting for them", InputWarning, 3)
        yield client


def threads(client: Any) -> int:
    return max(1, sum(client.nthreads().values()))


def as_finished(client: Any, work: Callable[..., Any], jobs: Iterable[tuple[Any, ...]]) -> Iterator[Any]:
    """The results of `work`, with only a few jobs for each thread in the scheduler's hands at a time."""
    from distributed import as_completed

    futures = (client.submit(work, *job, pure=False) for job in jobs)
    running = as_completed(list(islice(futures, 2 * threads(client))), loop=client.loop)
    for future in running:
        try:
            result = future.result()
        except InputError:
            raise
        except Exception as error:
            raise InputError(
                f"the cluster failed: {error!r}; the same command will go on from here"
            ) from None
        # Workers come and go, above all where a queue starts them.
        running.update(list(islice(futures, max(0, 2 * threads(client) - running.count()))))
        yield result


def _content(path: str) -> bytes | None:
    """None makes the worker look for the file itself, and report it in the usual way."""
    with suppress(OSError):
        return Path(path).read_bytes()
    return None


def _run_batch(plan: Message, batch: dict[int, Task], files: dict[str, bytes]) -> tuple[Any, ...]:
    """On a worker: the solvers' traits, each task's reply, and the evidence of failures, and the pace."""
    with tempfile.TemporaryDirectory() as scratch:
        out, moved = (
            Path(scratch, "out"),
            {path: Path(scratch, str(k), Path(path).name) for k, path in enumerate(files)},
        )
        for path, copy in moved.items():
            save_bytes(copy, files[path])
        solvers = [
            s | {"spec": s["spec"].replace(file, str(moved[file]), 1)}
            if (file := SolverSpec(**s).script or "") in moved
            else s
            for s in plan["solvers"]
        ]
        tasks = [
            (number, replace(task, path=str(moved[task.path])) if task.path in moved else task)
            for number, task in batch.items()
        ]
        homes = {str(copy): path for path, copy in moved.items()} | {str(out): plan["out"] or ""}
        replies, times = {}, [time.monotonic()]
        with Lanes(plan | {"solvers": solvers, "out": plan["out"] and str(out)}, tasks, 1) as lanes:
            for number, reply in lanes:
                # The worker's own files mean nothing to the machine that keeps the journal.
                replies[number] = _at_home(reply, homes) | {"sources": []}
                times.append(time.monotonic())
        evidence = {
            path.relative_to(out).as_posix(): path.read_bytes() for path in out.rglob("*.*") if path.is_file()
        }
    times = times[1:] if len(times) > 2 else times  # The first case also waited for the solvers to start.
    return lanes.solvers, replies, evidence, (times[-1] - times[0]) / (len(times) - 1)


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

    def __init__(self, client: Any, plan: Message, tasks: Iterator[tuple[int, Task]], count: int) -> None:
        self.client, self.plan, self.tasks, self.left = client, plan, tasks, count
        self.size = _FIRST_BATCH
        self.solvers: Message = {}

    def _jobs(self) -> Iterator[tuple[Any, ...]]:
        scripts = [SolverSpec(**solver).script for solver in self.plan["solvers"]]
        while self.left:
            # Towards the end, batches shrink so that all workers finish together.
            share = math.ceil(self.left / 2 / threads(self.client))
            batch, files, size = {}, {path: _content(path) for path in scripts if path}, 0
            for number, task in islice(self.tasks, min(self.size, max(share, self.size // 10))):
                batch[number] = task
                if task.path and task.path not in files:
                    files[task.path] = _content(task.path)
                    if (size := size + len(files[task.path] or b"")) > _BATCH_BYTES:
                        break
            self.left -= len(batch)
            yield self.plan, batch, {path: data for path, data in files.items() if data is not None}

    def __iter__(self) -> Iterator[tuple[int, Message]]:
        for solvers, replies, evidence, pace in as_finished(self.client, _run_batch, self._jobs()):
            self.solvers = solvers
            self.size = min(_LARGEST_BATCH, math.ceil(_BATCH_SECONDS / max(pace, 1e-6)))
            for name, data in evidence.items():
                save_bytes(Path(self.plan["out"], name), data)
            yield from replies.items()


@contextmanager
def lanes_for(
    plan: Message, tasks: Iterator[tuple[int, Task]], count: int, jobs: int | None, scheduler: str | None
) -> Iterator[Any]:
    if scheduler is None:
        with Lanes(plan, tasks, jobs) as lanes:
            yield lanes
    else:
        with connected(scheduler) as client:
            yield ClusterLanes(client, plan, tasks, count)
