import csv
import os
import warnings
from fractions import Fraction
from pathlib import Path

import pytest

from lpwitness import InputError, InputWarning, check, read, solve, validate, write

pytestmark = pytest.mark.corpus

TOLERANCES = {"netlib": 1e-28, "infeasible": 0, "reported": 0, "quirks": 0, "large": 1e-12}


def expectations():
    if not (root := os.environ.get("LPWITNESS_CORPUS")):
        return [("", {"file": ""})]
    tables = {folder: Path(root, folder, "expected.tsv").read_text().splitlines() for folder in TOLERANCES}
    return [
        (folder, row) for folder, lines in tables.items() for row in csv.DictReader(lines, delimiter="\t")
    ]


@pytest.mark.parametrize(
    ("folder", "row"), expectations(), ids=lambda v: v if isinstance(v, str) else v["file"]
)
def test_the_oracle_matches_the_published_value(corpus, folder, row):
    if row["status"] == "error":
        with pytest.raises(InputError, match=rf"{row['file']}, line \d+"):
            read(corpus / folder / row["file"])
        return
    with warnings.catch_warnings(record=True, action="always") as caught:
        answer = solve(read(corpus / folder / row["file"]))
    assert answer.status == row["status"]
    if "warns" in row:
        assert bool(caught) == (row["warns"] == "yes")
    if answer.status == "optimal":
        expected = Fraction(row["objective"])
        assert abs(answer.objective - expected) <= Fraction(TOLERANCES[folder]) * abs(expected)


def test_relaxing_integer_variables(corpus):
    with pytest.warns(InputWarning, match="upper bound of 1"):
        assert solve(read(corpus / "quirks/marker-nobound.mps", relax=True)).objective == -1


@pytest.mark.parametrize("name", ["forplan", "e226", "boeing2", "standgub"])
@pytest.mark.parametrize("extension", ["mps", "lp", "json"])
def test_real_files_survive_writing(corpus, tmp_path, name, extension):
    problem = read(corpus / f"netlib/{name}.mps.gz")
    write(problem, tmp_path / f"a.{extension}")
    assert read(tmp_path / f"a.{extension}") == problem


def test_the_reported_scipy_fault_is_caught(corpus):
    problem = read(corpus / "reported/scipy-20336.mps")
    x = dict(solve(problem).x)
    x["x14"] += Fraction("6.7")
    x["x2"] += Fraction("6.7")
    judgement = check(problem, {"status": "optimal", "x": x})
    assert (judgement.verdict, "row r13 by 0.0067" in judgement.reason) == ("wrong", True)
    # A later SciPy may mend the fault. Any failure must be this one.
    for row in validate("scipy", corpus / "reported").failures:
        assert (row["case"], row["verdict"], "misses row" in row["reason"]) == (
            "scipy-20336.mps",
            "wrong",
            True,
        )
