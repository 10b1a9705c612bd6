"""The main job from end to end: plan, run, store, report."""

from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from .generators.suites import resolve_suite
from .harness.campaign import Progress, run_campaign
from .harness.known import KnownFailures
from .harness.lanes import make_plan
from .harness.results import Results
from .harness.specs import SolverSpec
from .harness.tasks import plan_tasks
from .model.errors import InputError
from .oracle.judge import DEFAULT_TOLERANCE

SolverLike = str | Callable[..., Any]
PathName = str | PathLike[str]


def validate(
    solver: SolverLike | Iterable[SolverLike] = "scipy",
    paths: PathName | Iterable[PathName] = (),
    *,
    suite: str | None = None,
    seed: int = 0,
    variants: int = 0,
    known_failures: PathName | None = None,
    form: str | None = None,
    tol: float = DEFAULT_TOLERANCE,
    timeout: float | None = None,
    relax: bool = False,
    jobs: int | None = None,
    out: PathName | None = None,
    overwrite: bool = False,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Results:
    """Judge one or more solvers on files, folders or a suite. With `out`, write the results and the report."""
    solvers = [solver] if isinstance(solver, str) or callable(solver) else list(dict.fromkeys(solver))
    specs = [SolverSpec.of(each, form) for each in solvers]
    tasks = plan_tasks([paths] if isinstance(paths, str | PathLike) else paths, suite, seed)
    folder = None if out is None else Path(out)
    plan = make_plan(specs, folder, tol, timeout, relax, variants, seed)
    known = None if known_failures is None else KnownFailures(known_failures)
    version = resolve_suite(suite or "standard") if any(task.path is None for task in tasks) else None
    results = run_campaign(
        plan,
        tasks,
        jobs=jobs,
        known=known,
        progress=progress,
        suite=version,
        overwrite=overwrite,
        scheduler=scheduler,
    )
    if results.errors and not results.rows:
        raise InputError("\n".join(results.errors))
    if folder and results.rows:
        from .reports.page import write_report

        write_report(folder)
    return results
