"""Solvers side by side, and one run against another."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas

from ..harness.results import Results
from ..model.errors import InputError
from ..oracle.judge import FAILING

_TIME_SHIFT, _ITERATION_SHIFT, _ALL_DIGITS = 0.001, 10, 16
_GATED = ["primal_residual", "dual_residual", "complementarity", "objective_error"]
_SEVERITY = {
    "proved": 0,
    "pass": 0,
    "borderline": 0,
    "unsupported": 1,
    "inaccurate": 2,
    "gave_up": 3,
    "timeout": 3,
    "crash": 3,
    "wrong": 4,
}

SUMMARY_NOTE = (
    "Digits are −log10 of the largest residual or objective error, over the answers that say optimal "
    "on an LP with an optimum. "
    "Times and iterations are geometric means, shifted by 1 ms and by 10, over the cases that the solver got right."
)


def _shifted_mean(values: Any, shift: float) -> float:
    values = values.dropna().astype(float)
    return float(np.exp(np.log(values + shift).mean()) - shift) if len(values) else np.nan


def _solved(frame: Any) -> Any:
    return frame[~frame["verdict"].isin([*FAILING, "unsupported"])]


def summary(results: Results) -> Any:
    """A row for each solver."""
    rows = {}
    for solver, cases in results.table().groupby("solver", sort=False):
        counts, said = cases["verdict"].value_counts(), cases[cases["status"] == "optimal"]
        errors = said[said["true_status"] == "optimal"][_GATED].astype(float).max(axis=1).dropna()
        digits, solved = -np.log10(errors.clip(10.0**-_ALL_DIGITS, 1)) + 0, _solved(cases)
        rows[solver] = {
            "cases": len(cases),
            "wrong": counts.get("wrong", 0),
            "inaccurate": counts.get("inaccurate", 0),
            "no answer": sum(counts.get(verdict, 0) for verdict in ("gave_up", "crash", "timeout")),
            "unsupported": counts.get("unsupported", 0),
            "optimal was true, %": 100 * len(_solved(said)) / len(said) if len(said) else np.nan,
            "median digits": digits.median(),
            "worst digits": digits.min(),
            "ms": 1000 * _shifted_mean(solved["seconds"], _TIME_SHIFT),
            "iterations": _shifted_mean(solved["iterations"], _ITERATION_SHIFT),
        }
    return pandas.DataFrame.from_dict(rows, orient="index")


def summary_rows(results: Results) -> list[list[str]]:
    table = summary(results)

    def cell(column: str, value: Any) -> str:
        places = {
            "ms": 2,
            "optimal was true, %": 2,
            "median digits": 1,
            "worst digits": 1,
            "iterations": 1,
        }.get(column, 0)
        return "" if np.isnan(value) else f"{value:.{places}f}"

    return [
        ["solver", *table.columns],
        *([solver, *(cell(*item) for item in row.items())] for solver, row in table.iterrows()),
    ]


def matrix_rows(results: Results) -> list[list[str]]:
    """Failures out of the cases that were run, by family and solver."""
    frame = results.table()
    solvers, rows = list(frame["solver"].unique()), []
    for family, cases in frame.groupby("family", sort=False):
        run = cases[cases["verdict"] != "unsupported"]
        counts = [
            (mine["verdict"].isin(FAILING).sum(), len(mine))
            for mine in (run[run["solver"] == s] for s in solvers)
        ]
        rows.append(
            [
                family,
                *(f"{failed} of {total}" if failed else "0" if total else "-" for failed, total in counts),
            ]
        )
    return [["family", *solvers], *rows]


def profiles(results: Results, column: str) -> dict[str, tuple[Any, Any]]:
    """Dolan and Moré's performance profiles: each solver's ratios to the best, and its share within each."""
    frame = results.table()
    costs = (
        _solved(frame)
        .pivot_table(index="case", columns="solver", values=column, aggfunc="first", sort=False)
        .astype(float)
    )
    costs = costs.clip(lower=1 if column == "iterations" else 1e-6)
    ratios, total = costs.div(costs.min(axis=1), axis=0), frame["case"].nunique()
    curves = {
        solver: np.sort(ratios[solver].dropna().to_numpy())
        for solver in frame["solver"].unique()
        if solver in ratios
    }
    return {solver: (curve, np.arange(1, len(curve) + 1) / total) for solver, curve in curves.items()}


@dataclass(frozen=True)
class Changes:
    """Pairs of result rows, the old one first."""

    regressions: list[tuple[dict[str, Any], dict[str, Any]]]
    improvements: list[tuple[dict[str, Any], dict[str, Any]]]
    compared: int
    missing: int  # In the old run, but not in the new one.
    added: int


def compare(old: Any, new: Any) -> Changes:
    """What got worse and what got better between two runs, given as results or as their folders."""
    runs = [run if isinstance(run, Results) else Results.load(run) for run in (old, new)]
    # A solver's name may hold its version or its path, so two runs of one solver each always match.
    alone = all(len({row["solver"] for row in run.rows}) == 1 for run in runs)
    before, after = (
        {(None if alone else row["solver"], row["case"]): row for row in run.rows} for run in runs
    )
    pairs = [(before[key], row) for key, row in after.items() if key in before]
    if not pairs:
        raise InputError(
            "the two runs have no solver and case in common; run the same suite and seed in both"
        )
    worse, better = (
        [pair for pair in pairs if sign * (_SEVERITY[pair[1]["verdict"]] - _SEVERITY[pair[0]["verdict"]]) > 0]
        for sign in (1, -1)
    )
    return Changes(worse, better, len(pairs), len(before) - len(pairs), len(after) - len(pairs))
