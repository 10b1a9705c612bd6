import json
import random
import resource
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT

from lpwitness import InputError, InputWarning, Results, read, solve, validate
from lpwitness.harness import cache

FAULTY, WORKSHOP = f"{ROOT / 'tests/faulty.py'}:standard,fault=fixed-big-m", EXAMPLES / "workshop.lp"


def verdicts(results):
    return [(row["case"], row["verdict"], row["reason"]) for row in results.rows]


def command(suite, out):
    return [sys.executable, "-m", "lpwitness", "validate", "--solver", FAULTY, "--suite", suite, "--out", out]


def stop_at(count):
    def progress(done, total, failed):
        if done >= count:
            raise KeyboardInterrupt

    return progress


@pytest.mark.slow
def test_twenty_kills_lose_and_double_nothing(tmp_path):
    journal, draw = tmp_path / "journal.jsonl", random.Random(0)
    for _ in range(20):
        goal = (journal.stat().st_size if journal.exists() else 0) + draw.randint(1, 30_000)
        with subprocess.Popen(command("standard", tmp_path), stderr=subprocess.DEVNULL) as run:
            while not journal.exists() or journal.stat().st_size < goal:
                assert run.poll() is None
                time.sleep(0.002)
            run.kill()
    assert b"going on from" in subprocess.run(command("standard", tmp_path), capture_output=True).stderr
    assert verdicts(results := Results.load(tmp_path)) == verdicts(validate(FAULTY)) and not journal.exists()
    assert all((tmp_path / row["file"]).exists() for row in results.failures)


def test_a_full_disk_and_a_report_from_the_journal(tmp_path, cli):
    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))

    done = subprocess.run(command("quick", tmp_path / "out"), preexec_fn=fill, capture_output=True, text=True)
    assert done.returncode == 2 and "the same command will go on" in done.stderr
    assert "the run was interrupted" in cli("report", "out")[1] and 0 < len(Results.load("out").rows) < 147
    with pytest.warns(InputWarning, match="going on from"):
        assert verdicts(validate(FAULTY, suite="quick", out="out")) == verdicts(
            validate(FAULTY, suite="quick")
        )
    page = Path("out/report.html").read_text(encoding="utf-8")
    Path("out/report.html").unlink()
    assert cli("report", "out")[0] == 0 and Path("out/report.html").read_text(encoding="utf-8") == page


def test_an_edited_solver_starts_again(tmp_path):
    (file := tmp_path / "mine.py").write_text("def solve(problem): return 'infeasible'")
    assert len(validate(f"{file}:solve", suite="quick", out=tmp_path / "out", progress=stop_at(9)).rows) == 9
    file.write_text("def solve(problem): return 'optimal'")
    assert {row["status"] for row in validate(f"{file}:solve", suite="quick", out=tmp_path / "out").rows} == {
        "optimal"
    }


def test_another_run_is_never_overwritten_without_the_flag(cli):
    for _ in range(2):
        assert "lpwitness-results/report.html" in cli("validate", WORKSHOP)[1]
    assert "lpwitness-results-2/report.html" in cli("validate", WORKSHOP, "--solver", "highs")[1]
    with pytest.raises(InputError, match="holds another run"):
        validate("highs", WORKSHOP, out="lpwitness-results")
    assert Results.load("lpwitness-results").rows[0]["solver"] == "scipy"
    assert validate("highs", WORKSHOP, out="lpwitness-results", overwrite=True).ok


def test_a_cached_answer_is_used_only_if_it_is_a_proof(tmp_path, monkeypatch):
    problem, solves = read(WORKSHOP), []
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(cache, "WORTH_KEEPING", -1)
    monkeypatch.setattr(cache, "solve", lambda problem: solves.append(1) or solve(problem))
    optimum = cache.proved_answer(problem).objective
    assert cache.proved_answer(problem).objective == optimum and len(solves) == 1
    (file,) = tmp_path.glob("lpwitness/*.json")
    for damaged in (
        json.dumps(json.loads(file.read_text()) | {"x": {}, "objective": 0}),
        "{",
        '{"status": "infeasible"}',
    ):
        file.write_text(damaged)
        assert cache.proved_answer(problem).objective == optimum
    assert len(solves) == 4


@pytest.mark.parametrize("line", ['{"mine": 1}', '{"format": "lpwitness-journal", "version": 99}'])
def test_a_foreign_journal_is_left_alone(line, tmp_path):
    (file := tmp_path / "journal.jsonl").write_text(line + "\n")
    with pytest.raises(InputError, match=r"journal\.jsonl"):
        validate("highs", WORKSHOP, out=tmp_path)
    assert file.read_text() == line + "\n"
