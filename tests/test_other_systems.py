"""Commands in a Python that lacks what only Unix has. This stands in for Windows, which CI does not run."""

import os
import subprocess
import sys

import pytest
from support import EXAMPLES

# Python runs this at the start of every process, the workers' too.
WITHOUT_UNIX = """
import os, signal, subprocess, sys
for module in ("fcntl", "resource", "pwd", "grp", "termios"):
    sys.modules[module] = None
for name in ("killpg", "getpgrp", "setsid", "sched_getaffinity", "geteuid", "getuid", "chown", "wait4"):
    delattr(os, name)
del signal.setitimer, signal.SIGSTOP, signal.SIGPROF
"""
WORKSHOP = EXAMPLES / "workshop.lp"


def run(folder, *arguments):
    (folder / "sitecustomize.py").write_text(WITHOUT_UNIX)
    command = [sys.executable, "-m", "lpwitness", *arguments]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["validate", WORKSHOP, "--solver", "highs", "--solver", "scipy"],
        ["solve", WORKSHOP, "--steps", "--time-limit", "60"],
        ["hunt", "--solver", "simplex", "--minutes", "0.001"],
        ["claims", "misprint-lemma-2.4"],
        ["assignment", "homework"],
        ["bundle", EXAMPLES / "class", "--out", "students.zip"],
        ["exercises", "--student", "sample"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_the_rest_needs_no_unix(arguments, tmp_path):
    done = run(tmp_path, *arguments)
    assert done.returncode == 0, done.stderr


def test_grading_says_what_it_needs(tmp_path):
    done = run(tmp_path, "grade", EXAMPLES / "class", EXAMPLES / "class/submissions")
    assert (done.returncode, done.stderr) == (2, "error: grading needs Linux or macOS; on Windows, use WSL\n")
