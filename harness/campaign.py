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
from .cluster import lanes_for
from .journal import Journal, read_journal, run_identity
from .known import KnownFailures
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
    overwrite: bool = False,
    scheduler: str | None = None,
) -> Results:
    """A file that cannot be read costs only itself, and Ctrl-C keeps the results so far."""
    out = plan["out"] and Path(plan["out"])
    run = {
        "id": run_identity(plan, tasks),
        "tolerance": plan["tol"],
        "suite": suite,
        "seed": plan["seed"],
        "versions": own_versions(),
        "cases": len(tasks),
    }
    start, warned, previous = time.perf_counter(), set(), out and prepare_folder(out)
    journal = out and Journal(out, plan, tasks, dict(run), overwrite)
    done: dict[int, Message] = dict(journal.done) if journal else {}
    if done:
        warnings.warn(
            f"{out}: going on from {len(done):,} of {len(tasks):,} cases", InputWarning, stacklevel=2
        )
    left, failures = [number for number in range(len(tasks)) if number not in done], 0
    with lanes_for(plan, [tasks[number] for number in left], jobs, scheduler) as lanes:
        try:
            for k, reply in lanes:
                done[left[k]] = reply
                if journal and "error" not in reply:
                    journal.add(left[k], reply, lanes.solvers)
                for message in set(reply.get("warnings", ())) - warned:
                    warned.add(message)
                    warnings.warn(message, InputWarning, stacklevel=2)
                failures += sum(row["verdict"] in FAILING for row in reply.get("rows", ()))
                if progress:
                    progress(len(done), len(tasks), failures)
        except KeyboardInterrupt:
            run["interrupted"] = True
    solvers = lanes.solvers or (journal.entries[0]["solvers"] if journal and journal.entries else {})
    results = _collected(done, run | {"solvers": solvers, "seconds": time.perf_counter() - start})
    rows = results.rows
    if known:
        known.mark(rows)
    if out and rows:
        results.save(out)
        if previous:
            results.remove_stale_evidence(out, previous, keep=[task.path for task in tasks if task.path])
    if (
        journal
        and not run.get("interrupted")
        and not any("cannot write" in error for error in results.errors)
    ):
        journal.remove()
    return results


def _collected(done: dict[int, Message], run: Message) -> Results:
    replies, names = [done[number] for number in sorted(done)], list(run["solvers"])
    rows = [row for reply in replies for row in reply.get("rows", ())]
    rows.sort(key=lambda row: names.index(row["solver"]))
    return Results(rows, run | {"errors": [reply["error"] for reply in replies if "error" in reply]})


def recover(folder: Path) -> None:
    """Store what a run that was killed had done, as results. Its journal stays, so that it can go on."""
    if len(entries := read_journal(folder)) > 1:
        run = entries[0]["run"] | {"solvers": entries[1]["solvers"], "interrupted": True}
        _collected({entry["task"]: entry["reply"] for entry in entries[1:]}, run).save(folder)
