import re
import shlex
import shutil

import pytest
from support import EXAMPLES, ROOT

import lpwitness

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    found = (
        re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL) for page in PAGES
    )
    return [
        pytest.param(code, id=page.stem) for page, codes in zip(PAGES, found, strict=True) for code in codes
    ]


@pytest.fixture
def checkout(cli, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    return cli


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples_run(code, checkout):
    exec(code, {})


@pytest.mark.parametrize("transcript", blocks("console"))
def test_transcripts_show_what_is_printed(transcript, checkout):
    for command, *expected in (
        part.splitlines() for part in re.split(r"^\$ ", transcript, flags=re.MULTILINE)[1:]
    ):
        printed = [line.split() for line in checkout(*shlex.split(command)[1:])[1].splitlines()]
        assert [line for line in expected if line not in ("...", "") and line.split() not in printed] == []


def test_every_public_name_is_documented():
    text = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert [name for name in lpwitness.__all__ if f"`{name}" not in text] == []
