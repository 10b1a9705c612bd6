import json
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLES

from lpwitness import Problem, generate, read, write

WORKSHOP = EXAMPLES / "workshop.lp"


def test_solve_prints_an_answer_that_check_proves(cli):
    status, output, errors = cli("solve", WORKSHOP, "--json")
    answer = json.loads(output)
    assert (status, errors, answer["objective"]) == (0, "", "6575/3")
    assert (answer["x"], answer["y"]) == (
        {"chairs": "25", "tables": "40/3"},
        {"labour": "11/3", "varnish": "250/3"},
    )
    Path("answer.json").write_text(output)
    status, output, _ = cli("check", WORKSHOP, "answer.json", "--json")
    assert (status, json.loads(output)["verdict"]) == (0, "proved")


def test_the_table_stays_short_whatever_the_answer(cli):
    write(Problem([1] * 500, l=1, c0=10**4000), "a.json")
    Path("b.json").write_text('{"columns": [{"cost": 1, "lower": "1/%s"}]}' % ("7" * 6000))
    for file in ("a.json", "b.json"):
        status, output, _ = cli("solve", file)
        assert (status, len(output) < 800) == (0, True)
    assert "1.285714286e-6000" in output


def test_check_fails_a_wrong_answer(cli):
    status, output, _ = cli("check", WORKSHOP, EXAMPLES / "workshop.answer.json")
    assert (status, output.split()[:2]) == (1, ["verdict", "wrong"])
    assert "misses row varnish by 0.2" in output
    assert cli("check", WORKSHOP, EXAMPLES / "workshop.answer.json", "--tol", "0.1")[0] == 0


def test_warnings_go_to_standard_error(cli):
    Path("a.lp").write_text("min\n x\nst\nbounds\n x <= -1\nend")
    status, output, errors = cli("solve", "a.lp", "--json")
    assert (status, json.loads(output)["status"]) == (0, "infeasible")
    assert errors.startswith("warning: a.lp, line 5")


def test_generate_writes_a_file_or_a_folder(cli):
    assert cli("generate", "unbounded", "--set", "m=3", "--seed", 4, "--out", "a.lp")[0] == 0
    assert read("a.lp") == generate("unbounded", m=3, seed=4).problem
    assert "proved" in cli("check", "a.lp", "a.answer.json")[1]
    assert cli("generate", "mixed", "--count", 3, "--out", "many")[0] == 0
    status, output, _ = cli("validate", "many", "--solver", "highs", "--json")
    assert (status, json.loads(output)["cases"]) == (0, 3)
    assert "klee-minty" in cli("generate", "--list")[1]


def test_validate_prints_a_table_and_writes_the_report(cli):
    status, output, _ = cli("validate", "--suite", "quick", "--out", "run")
    assert status == 0
    assert ["infeasible", "12", ".", "12"] in [line.split() for line in output.splitlines()]
    assert Path("run/results.csv").read_text().startswith("solver,case,family,verdict,")
    assert "No failure in 147 answers." in Path("run/report.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.mps"], "missing.mps: no such file"),
        (["solve", "."], ".: is a directory"),
        (["solve", "bad.lp"], "bad.lp, line 2"),
        (["check", WORKSHOP, "short.json"], "short.json: x has 1 entries"),
        (["check", WORKSHOP, "bad.lp"], "bad.lp, line 1: expected a name and a value"),
        (["check", WORKSHOP, "short.json", "--tol", "nan"], "error: the tolerance"),
        (["generate", "nope", "--out", "a.mps"], "unknown family"),
        (["generate", "feasible", "--set", "m", "--out", "a.mps"], "KEY=VALUE"),
        (["validate", "--solver", "nope"], "unknown solver 'nope'"),
        (["validate", "--solver", "nope.py:f"], "nope.py: no such file"),
        (["validate", "--suite", "nope"], "unknown suite"),
        (["validate", "missing"], "missing: no such file or folder"),
        (["validate", "bad.lp"], "bad.lp, line 2"),
        (["validate", "--timeout", "0"], "timeout"),
        (["validate", "--out", "bad.lp"], "this is a file"),
    ],
)
def test_bad_input_is_exit_2_and_one_message(cli, arguments, message):
    Path("bad.lp").write_text("Minimize\n x y\nEnd")
    Path("short.json").write_text('{"status": "optimal", "x": [1]}')
    status, output, errors = cli(*arguments)
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert message in errors


def test_solve_imports_no_heavy_library(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "lpwitness", "solve", WORKSHOP]
    imported = subprocess.run(
        command, capture_output=True, text=True, cwd=tmp_path, check=True
    ).stderr.split()
    assert "gmpy2" in imported
    assert not {"pandas", "scipy", "rich", "jinja2", "matplotlib"} & set(imported)
