"""Summaries of a campaign."""

from typing import Any

import pandas

from ..harness.results import Results
from ..oracle.judge import VERDICTS

TOTAL = "all"


def verdict_counts(results: Results) -> dict[str, Any]:
    """For each solver, a table of cases by family and verdict. Its last row holds the totals."""
    frame, tables = results.table(), {}
    for solver, rows in frame.groupby("solver", sort=False):
        counts: Any = pandas.crosstab(rows["family"], rows["verdict"])
        counts = counts.reindex(index=rows["family"].unique(), columns=[v for v in VERDICTS if v in counts])
        counts.insert(0, "cases", counts.sum(axis=1))
        tables[solver] = pandas.concat([counts, counts.sum().to_frame(TOTAL).T])
    return tables


def telling_failures(results: Results, most: int) -> list[dict[str, Any]]:
    """Up to `most` failures: the smallest of each solver, kind and family, then the next smallest."""
    seen: dict[tuple[str, str, str], int] = {}
    ranked = []
    for row in sorted(results.failures, key=lambda row: row["rows"] + row["columns"]):
        kind = row["solver"], row["kind"], row["family"]
        seen[kind] = seen.get(kind, 0) + 1
        ranked.append((bool(row.get("known")), seen[kind], row["verdict"] != "wrong", len(ranked), row))
    return [entry[-1] for entry in sorted(ranked)[:most]]


def headline(results: Results) -> str:
    tried = [row for row in results.rows if row["verdict"] != "unsupported"]
    skipped, failures = len(results.rows) - len(tried), len(results.failures)
    answers = f"{len(tried):,} {'answer' if len(tried) == 1 else 'answers'}"
    text = f"{failures:,} of {answers} failed" if failures else f"No failure in {answers}"
    if known := failures - len(results.new_failures):
        text += f", {known:,} of them known"
    if skipped:
        text += f"; {skipped:,} more {'case was' if skipped == 1 else 'cases were'} unsupported"
    return f"{text}{'; the run was interrupted' if results.run.get('interrupted') else ''}."
