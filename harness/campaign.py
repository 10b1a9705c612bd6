"""Runs solvers over cases, and stores what they did."""

import platform
import time
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from .. import __version__
from ..model.errors import InputWarning
from ..oracle.judge import FAILING
from .channel import Message
from .known import KnownFailures
from .lanes import Lanes
from .results import Results, prepare_folder
from .tasks import Task

Progress = Callable[[int, int, int], None]  # Cases done, cases in all, failures so far.


def own_versions() -> dict[str, str]:
    return {"lpwitness": __version__, "Python": platform.python_version()}


def run_campaign(
    plan: Message,
    tasks: Sequence[Task],
    *,
    jobs: int | None = None,
    known: KnownFailures | None = None,
    progress: Progress | None = None,
    suite: str | None = None,
) -> Results:
    """A file that cannot be read costs only itself, and Ctrl-C keeps the results so far."""
    out = plan["out"] and Path(plan["out"])
    run = {
        "tolerance": plan["tol"],
        "suite": suite,
        "seed": plan["seed"],
        "versions": own_versions(),
        "cases": len(tasks),
    }
    done: dict[int, Message] = {}
    start, failures, warned, previous = time.perf_counter(), 0, set(), out and prepare_folder(out)
    with Lanes(plan, tasks, jobs, len(tasks)) as lanes:
        try:
            for number, done[number] in lanes:
                for message in set(done[number].get("warnings", ())) - warned:
                    warned.add(message)
                    warnings.warn(message, InputWarning, stacklevel=2)
                failures += sum(row["verdict"] in FAILING for row in done[number].get("rows", ()))
                if progress:
                    progress(len(done), len(tasks), failures)
        except KeyboardInterrupt:
            run["interrupted"] = True
    replies, names = [done[number] for number in sorted(done)], [solver["name"] for solver in plan["solvers"]]
    rows = sorted(
        (row for reply in replies for row in reply.get("rows", ())),
        key=lambda row: names.index(row["solver"]),
    )
    errors = [reply["error"] for reply in replies if "error" in reply]
    results = Results(
        rows, run | {"solvers": lanes.solvers, "errors": errors, "seconds": time.perf_counter() - start}
    )
    if known:
        known.mark(rows)
    if out and rows:
        results.save(out)
        if previous:
            results.remove_stale_evidence(out, previous, keep=[task.path for task in tasks if task.path])
    return results
