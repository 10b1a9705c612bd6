"""The pytest side of `lpwitness.conformance`. pytest loads this everywhere, so it imports nothing until used."""

from collections.abc import Iterator
from typing import Any

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--lpwitness-suite", metavar="NAME", help="Run conformance tests on this suite instead.")
    parser.addoption(
        "--lpwitness-seed", metavar="N", type=int, help="Run conformance tests with this seed instead."
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if conformance := getattr(metafunc.function, "lpwitness", None):
        options = (metafunc.config.getoption(f"--lpwitness-{name}") for name in ("suite", "seed"))
        cases = [
            pytest.param(
                name, id=name, marks=[pytest.mark.xfail(reason=known, raises=AssertionError)] if known else []
            )
            for name, known in conformance.cases(*options)
        ]
        metafunc.parametrize("lpwitness_case", cases)


@pytest.fixture(scope="session")
def lpwitness_workers() -> Iterator[dict[Any, Any]]:
    """One worker for each solver, shared by its cases."""
    workers: dict[Any, Any] = {}
    yield workers
    for worker in workers.values():
        worker.close()
