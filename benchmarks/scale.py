"""How a campaign's time and memory grow with its cases, and what a Dask scheduler adds to each."""

import json
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import psutil
from targets import Target, at_most, show

COUNTS, CLUSTER_COUNTS = (2_000, 20_000, 200_000), (2_000, 30_000)


@dataclass
class Run:
    seconds: float = 0.0
    own_seconds: float = 0.0  # Processor time of the command's own process, which does all the serial work.
    own_megabytes: float = 0.0
    all_megabytes: float = 0.0
    report_kilobytes: float = 0.0


def validate(count: int, *options: str) -> Run:
    """The whole command, reports included. Memory is sampled ten times a second."""
    with tempfile.TemporaryDirectory() as out, tempfile.TemporaryFile() as log:
        command = [sys.executable, "-m", "lpwitness", "validate", "--count", str(count), "--out", out]
        run, start, process = Run(), time.perf_counter(), psutil.Popen([*command, *options], stdout=log)
        family, looks = [], 0
        while process.poll() is None:
            with suppress(psutil.Error):
                if (looks := looks + 1) % 10 == 1:
                    family = process.children(recursive=True)
                own = process.memory_info().rss / 2**20
                run.own_seconds, run.own_megabytes = sum(process.cpu_times()[:2]), max(run.own_megabytes, own)
                others = sum(child.memory_info().rss for child in family) / 2**20
                run.all_megabytes = max(run.all_megabytes, own + others)
            time.sleep(0.1)
        run.seconds = time.perf_counter() - start
        assert json.loads(Path(out, "run.json").read_bytes())["rows"] == count
        run.report_kilobytes = Path(out, "report.html").stat().st_size / 2**10
    return run


def growth() -> Iterator[Target]:
    runs = {count: validate(count) for count in COUNTS}
    heading = ["cases", "elapsed s", "own processor s", "own MB", "all processes, MB", "report.html, kB"]
    rows = [
        [f"{count:,}", *(f"{figure:.1f}" for figure in vars(run).values())] for count, run in runs.items()
    ]
    show("validating SciPy", [heading, *rows])
    for (few, a), (many, b) in pairwise(runs.items()):
        work = f"{many:,} cases / {few:,}"
        yield at_most(f"{work}, time", b.seconds / a.seconds, 11)
        yield at_most(f"{work}, peak memory of the command's process", b.own_megabytes / a.own_megabytes, 1.5)
        yield at_most(f"{work}, peak memory of all processes", b.all_megabytes / a.all_megabytes, 1.5)


def cluster() -> Iterator[Target]:
    """Costs per case are differences between two runs, which takes off the start-up."""
    from distributed import LocalCluster

    local = [validate(count, "--jobs", "2") for count in CLUSTER_COUNTS]
    remote, scheduling = [], []
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
    ) as workers:
        for count in CLUSTER_COUNTS:
            start = time.process_time()  # The scheduler runs in this process, beside the sampling.
            remote.append(validate(count, "--scheduler", workers.scheduler_address))
            scheduling.append(time.process_time() - start)

    def per_case(few: float, many: float) -> float:
        return 1000 * (many - few) / (CLUSTER_COUNTS[1] - CLUSTER_COUNTS[0])

    costs = {
        "a core, without Dask": 2 * per_case(*(run.seconds for run in local)),
        "a Dask worker's core": 2 * per_case(*(run.seconds for run in remote)),
        "the scheduler": per_case(*scheduling),
        "the command: ids, journal and reports": per_case(*(run.own_seconds for run in remote)),
    }
    show("the cost of a case", [["to", "ms"], *([who, f"{ms:.3f}"] for who, ms in costs.items())])
    yield at_most(
        "a case on Dask / on local processes, time",
        costs["a Dask worker's core"] / costs["a core, without Dask"],
        1.5,
    )
