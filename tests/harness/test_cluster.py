import shlex

import pytest
from support import EXAMPLES, ROOT

from lpwitness import grade, validate

pytestmark = pytest.mark.solvers
FAULTY = f"{ROOT / 'tests/faulty.py'}:standard,fault=fixed-big-m"


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as running:
        yield running


def test_a_run_that_loses_a_worker(cluster, tmp_path):
    def kill_one(done, total, failed):
        if done == 30:
            cluster.workers[0].process.process.kill()

    where = {"paths": EXAMPLES / "workshop.lp", "suite": "quick"}
    there = validate(FAULTY, **where, out=tmp_path, scheduler=cluster.scheduler_address, progress=kill_one)
    assert [(r["case"], r["verdict"]) for r in there.rows] == [
        (r["case"], r["verdict"]) for r in validate(FAULTY, **where).rows
    ]
    for row in there.failures:
        assert shlex.split(row["command"])[2:5] == [str(tmp_path / row["file"]), "--solver", FAULTY]
        assert (tmp_path / row["file"]).exists()


def test_grading(cluster, tmp_path):
    for name in ("correct.py", "misses-infeasible.py"):
        (tmp_path / name).write_bytes((EXAMPLES / "class/submissions" / name).read_bytes())
    (tmp_path / "torn.zip").write_text("PK")
    grades = grade(EXAMPLES / "class", tmp_path, scheduler=cluster.scheduler_address)
    assert [row["score"] for row in grades.rows] == [100, 90, 0]
