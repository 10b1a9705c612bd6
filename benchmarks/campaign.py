"""What validating costs beyond the solver's own work, and what a second core gains."""

import os
import resource
import time
from collections.abc import Iterator

from scipy.optimize import linprog
from targets import Target, at_least, at_most, show

from lpwitness import generate, validate
from lpwitness.generators.suites import counted_ids

CASES = 10_000


def processor_seconds() -> float:
    """Of this process, and of all that it started and has waited for."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def cost() -> Iterator[Target]:
    names = counted_ids("standard-1", 0, CASES)
    arguments = [generate(name).problem.to_linprog() for name in names]
    start = processor_seconds()
    for each in arguments:
        linprog(**each)
    alone, runs = processor_seconds() - start, []
    for jobs in (1, 2):
        start, used = time.perf_counter(), processor_seconds()
        results = validate("scipy", suite="standard-1", count=CASES, jobs=jobs)
        runs.append((time.perf_counter() - start, processor_seconds() - used))
        assert len(results.rows) == CASES
        # Less than this would mean that some worker's time went uncounted.
        assert runs[-1][1] > 0.8 * runs[-1][0]
    rows = [
        [f"{jobs} of {os.cpu_count()} cores", f"{a:.1f}", f"{b:.1f}"] for jobs, (a, b) in enumerate(runs, 1)
    ]
    show(
        f"{CASES:,} small cases",
        [["", "elapsed s", "processor s"], ["SciPy alone", "", f"{alone:.1f}"], *rows],
    )
    yield at_most("validating SciPy / its own solves, processor time", runs[1][1] / alone, 5)
    yield at_least("validating on two cores / on one, speed", runs[0][0] / runs[1][0], 1.6)
