import textwrap

import pytest
from support import EXAMPLES

from lpwitness import grade

RUBRIC = """version = 1
template = "lp-solver"
[limits]
seconds = 0.3
timeouts = 1
forbid = ["scipy.optimize", "glpk"]
[[parts]]
name = "open"
points = 6
families = ["feasible,m=2,n=4", "infeasible,m=2,n=3"]
cases = 4
[[parts]]
name = "closed"
points = 4
families = ["random,m=3,n=6"]
cases = 2
visible = false
"""


class Course:
    correct = (EXAMPLES / "class/submissions/correct.py").read_text()

    def __init__(self, root):
        self.root, self.rubric, self.out = root, root / "course/assignment.toml", root / "out"
        self.rubric.parent.mkdir()
        self.rubric.write_text(RUBRIC)
        self.rubric.with_name("secret.txt").write_text("0123456789abcdef")

    def edit(self, old, new):
        assert old in self.rubric.read_text()
        self.rubric.write_text(self.rubric.read_text().replace(old, new, 1))

    def submit(self, name, content):
        (path := self.root / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).encode())
        return path

    def wrapping(self, body):
        """The correct solution, with `body` given its answer as `a`."""
        body = textwrap.indent(textwrap.dedent(body), "    ")
        return f"{self.correct}\nright = solve\ndef solve(c, A, b):\n    a = right(c, A, b)\n{body}\n"

    def grade(self, **options):
        return grade(self.rubric, self.root / "in", out=self.out, **options)

    def scores(self, **options):
        return {row["student"]: row["score"] for row in self.grade(**options).rows}

    def feedback(self, student):
        return (self.out / f"feedback/{student}.txt").read_text(encoding="utf-8")


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)
