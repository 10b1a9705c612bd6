"""The time limit of one solve, and where its time went."""

import math
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager


class OutOfTime(Exception):
    pass


class Clock:
    def __init__(self, limit: float | None = None) -> None:
        self.deadline = math.inf if limit is None else time.perf_counter() + limit
        self.stages: dict[str, float] = Counter()  # type: ignore[assignment]

    @property
    def remaining(self) -> float:
        return self.deadline - time.perf_counter()

    def tick(self) -> None:
        """Every loop that can run long calls this."""
        if time.perf_counter() >= self.deadline:
            raise OutOfTime

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        self.tick()
        start = time.perf_counter()
        try:
            yield
        finally:
            self.stages[name] += time.perf_counter() - start
