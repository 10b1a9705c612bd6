"""What a campaign is to run: generated cases, and files."""

import os
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..generators.suites import suite_ids
from ..model.errors import InputError
from ..model.formats import split_name


@dataclass(frozen=True)
class Task:
    name: str
    family: str
    path: str | None


def plan_tasks(paths: Iterable[str | os.PathLike[str]], suite: str | None, seed: int) -> list[Task]:
    """The files, then the suite. With neither, the standard suite."""
    files = list({file.resolve(): file for path in paths for file in _files(Path(path))}.values())
    uses = Counter(file.name for file in files)
    tasks = [
        Task(
            file.name if uses[file.name] == 1 else file.as_posix(),
            file.resolve().parent.name,
            str(file),
        )
        for file in files
    ]
    if suite or not files:
        ids = suite_ids(suite or "standard", seed)
        tasks += [Task(name, name.partition(",")[0], None) for name in ids]
    return tasks


def _files(path: Path) -> list[Path]:
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    if not path.is_dir():
        return [path]
    found = []
    for folder, children, names in os.walk(path):
        # The results of an earlier run are not more problems, unless they are what was asked for.
        children[:] = sorted(
            c
            for c in children
            if not c.startswith(".")
            and not any(Path(folder, c, name).exists() for name in ("run.json", "journal.jsonl"))
        )
        found += [Path(folder, name) for name in sorted(names) if _is_problem(name)]
    if not found:
        raise InputError(f"{path}: the folder has no .mps, .lp or .json files")
    return found


def _is_problem(name: str) -> bool:
    stem, extension = split_name(name)
    is_ours = extension == "json" and (
        stem in ("answer", "truth", "run", "claims") or stem.endswith(".answer")
    )
    is_arrays = name.lower().endswith((".mat", ".npz"))
    return (extension is not None or is_arrays) and not is_ours and not name.startswith(".")
