"""A class of 200, made of the example submissions, on 100 cases each."""

import re
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from targets import Target, at_most, show

from lpwitness import grade

EXAMPLE = Path(__file__).parent.parent / "examples" / "class"
STUDENTS = 200


def cost() -> Iterator[Target]:
    with tempfile.TemporaryDirectory() as scratch:
        (submissions := Path(scratch, "submissions")).mkdir()
        examples, counts = sorted(EXAMPLE.glob("submissions/*.py")), iter([20, 20, 10, 10, 15, 25])
        for k in range(STUDENTS):
            (submissions / f"{k}.py").write_bytes(examples[k % len(examples)].read_bytes())
        rubric = re.sub(
            r"cases = \d+", lambda _: f"cases = {next(counts)}", (EXAMPLE / "assignment.toml").read_text()
        )
        Path(scratch, "assignment.toml").write_text(rubric)
        Path(scratch, "secret.txt").write_text((EXAMPLE / "secret.txt").read_text())
        start = time.perf_counter()
        grades = grade(scratch, submissions, out=Path(scratch, "out"), jobs=2)
        elapsed = time.perf_counter() - start
    own, ours = (sum(record["seconds"][key] for record in grades.records) for key in ("submission", "grader"))
    rows = [
        ["elapsed s", "submissions' processor s", "grader's processor s"],
        [f"{v:.0f}" for v in (elapsed, own, ours)],
    ]
    show(f"{STUDENTS} submissions", rows)
    yield at_most("grading 200 submissions of 100 cases, minutes", elapsed / 60, 10)
    yield at_most("grading without feedback / the submissions' own processes", (own + ours) / own, 3)
