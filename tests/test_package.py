import ast
import shutil
import subprocess
import sys
import tomllib

import pytest
from support import ROOT

import lpwitness

# A folder imports only from those after it.
LAYERS = ["cli", "reports", "grading", "claims", "harness", "generators", "oracle", "reference", "model"]
SOURCES = [file for layer in LAYERS for file in (ROOT / layer).rglob("*.py")]


def imports(file):
    """What a file imports, with lpwitness's own modules named from its root."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = file.relative_to(ROOT).parts[: -node.level] if node.level else ()
            yield ".".join([*package, node.module or node.names[0].name])


def test_every_folder_is_packaged():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    folders = {".".join(["lpwitness", *file.parent.relative_to(ROOT).parts]) for file in SOURCES}
    assert set(listed) == folders | {"lpwitness"}


def test_folders_import_only_downwards():
    for file in SOURCES:
        above = LAYERS[: LAYERS.index(file.relative_to(ROOT).parts[0])]
        assert not [name for name in imports(file) if name.split(".")[0] in above], file


def test_the_checker_stands_alone():
    tops = {name.split(".")[0] for name in imports(ROOT / "oracle/checker.py")}
    assert tops - sys.stdlib_module_names == {"model", "gmpy2"}


def test_every_public_name_exists():
    assert all(getattr(lpwitness, name).__name__ == name for name in lpwitness.__all__)


@pytest.mark.packaging
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_installed_outside_the_checkout(route, tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True).stdout

    shutil.copytree(ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
    run(sys.executable, "-m", "venv", "env")
    pip = tmp_path / "env/bin/pip"
    if route == "wheel":
        run(pip, "wheel", "--no-deps", "./source")
        run(pip, "install", next(tmp_path.glob("lpwitness-*.whl")))
    else:
        git = ["git", "-C", "source", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in (["init"], ["add", "."], ["commit", "-m", "test"]):
            run(*git, *step)
        run(pip, "install", f"git+{(tmp_path / 'source').as_uri()}")
    shutil.rmtree(tmp_path / "source")
    assert "No failure" in run(tmp_path / "env/bin/lpwitness", "validate", "--suite", "quick")
    assert (tmp_path / "lpwitness-results/report.html").exists()


def test_every_command_has_help_with_an_example(cli):
    from lpwitness.cli.main import app

    assert [
        name
        for name in app.commands
        if f"lpwitness {name} " not in cli(name, "--help")[1].split("Example")[-1]
    ] == []


@pytest.mark.parametrize(
    "arguments",
    [
        ["validate", "--sute"],
        ["solve"],
        ["salve"],
        ["hunt", "--seed", "x"],
        ["solve", "none"],
        ["validate", "--out", "x" * 300],
    ],
)
def test_all_errors_look_alike(arguments, cli):
    status, output, error = cli(*arguments)
    assert (status, output, error[:7]) == (2, "", "error: ")
