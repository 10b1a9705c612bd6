"""Audits a pivoting method by running it, and taking the trace's move wherever the rule allows that one."""

from typing import Any

from ...model.errors import InputError
from ...model.trace import Step
from ...reference.catalogue import execute
from .findings import Audit, Departure, Replay, number, shown

_RULES = {
    "dantzig": "the improving variable with the largest reduced cost",
    "lexicographic": "the improving variable with the largest reduced cost",
    "bland": "the first improving variable",
    "steepest-edge": "the variable whose edge is steepest",
    "greatest-improvement": "the variable that improves the objective most",
    "random-edge": "only a variable that improves the objective",
}


class _Exhausted(Exception):
    """The trace stops before the method does."""


class _Referee:
    def __init__(self, replay: Replay) -> None:
        self.replay, self.records = replay, replay.trace.records
        self.at, self.moves = 0, 0  # The record that matches the method's current iterate.

    def same_place(self, record: Step, ours: Step) -> bool:
        for key in ("basis", "at_upper", "active"):
            if key in record and key in ours and set(record[key]) != set(ours[key]):
                return False
        return "basis" in record or "active" in record or self.same_point(record, ours)

    def same_point(self, record: Step, ours: Step) -> bool:
        return "x" not in record or self.replay.differ(record["x"][: len(ours["x"])], ours["x"]) is None

    def confirm(self, k: int, ours: Step) -> None:
        """The basis fixes the point, so whatever else the record says must agree with it."""
        record = self.records[k]
        if not self.same_point(record, ours):
            reason = "That is the point that this basis or active set gives."
            raise Departure(k, f"x = {shown(ours['x'])}", f"x = {shown(record['x'])}", reason)
        if (
            self.replay.is_ours
            and "objective" in record
            and self.replay.differ([record["objective"]], [ours["objective"]]) is not None
        ):
            expected, found = (f"the objective {number(step['objective'])}" for step in (ours, record))
            raise Departure(k, expected, found, "That is the objective at this point.")

    def __call__(self, options: list[tuple[Any, Step | None]]) -> Any:
        current, moves = self.replay.run.steps[-1], [(option, after) for option, after in options if after]
        if len(self.replay.run.steps) == 1:
            self.confirm(0, current)
        while self.at + 1 < len(self.records):
            record = self.records[self.at + 1]
            matching = [(option, after) for option, after in moves if self.same_place(record, after)]
            if matching and record.get("phase") == self.records[self.at].get("phase"):
                option, after = next(
                    (pair for pair in matching if self.same_point(record, pair[1])), matching[0]
                )
                self.confirm_move(after)
                self.at, self.moves = self.at + 1, self.moves + 1
                self.confirm(self.at, after)
                return option
            if (
                not (self.same_place(record, current) and self.same_point(record, current))
                or record.get("phase", current["phase"]) != current["phase"]
            ):
                break
            self.at += 1  # The same iterate again, as at the start of a phase.
            self.confirm(self.at, current)
        if ends := [option for option, after in options if not after]:
            return ends[0]
        if self.at + 1 == len(self.records):
            raise _Exhausted
        record = self.records[self.at + 1]
        # A list of points alone cannot show the steps that stay in place.
        if record.keys().isdisjoint(("basis", "active")) and moves[0][1]["x"] == current["x"]:
            if len(self.replay.run.steps) > 100 * len(self.records) + 1000:
                raise InputError(
                    f"step {self.at + 1} is at a degenerate point where the rule cycles; give the bases"
                )
            return moves[0][0]
        raise self.departure(current, record, [after for _, after in moves])

    def confirm_move(self, after: Step) -> None:
        record, k = self.records[self.at], self.at + 1
        if self.replay.is_ours:
            for key in ("entering", "leaving"):
                if key in record and key in after and record[key] != after[key]:
                    raise Departure(
                        k,
                        f"{after[key]} {key}",
                        f"{record[key]} {key}",
                        "That is what the two bases differ in.",
                    )
            if "step" in record and self.replay.differ([record["step"]], [after["step"]]) is not None:
                expected, found = (f"a step of {number(step['step'])}" for step in (after, record))
                raise Departure(
                    k,
                    expected,
                    found,
                    "The step ends where the first variable or constraint meets its bound.",
                )

    def departure(self, current: Step, record: Step, allowed: list[Step]) -> Departure:
        k, method = self.at + 1, self.replay.method
        if "basis" not in record or "basis" not in current:
            expected, found = (_place(step) for step in (allowed[0], record))
            return Departure(
                k, expected, found, f"From {_place(current)}, no move that the rule allows leads there."
            )
        expected = " or ".join(dict.fromkeys(_exchange(a["entering"], a["leaving"]) for a in allowed[:4]))
        entered, left = (
            sorted(set(a["basis"]) - set(b["basis"])) for a, b in ((record, current), (current, record))
        )
        if len(entered) != 1 or len(left) != 1:
            found = f"the basis {{{', '.join(record['basis'])}}}"
            return Departure(
                k,
                expected,
                found,
                f"A pivot changes one variable of {{{', '.join(current['basis'])}}}, or one bound.",
            )
        rule = self.replay.run.settings.get("rule")
        if method == "criss-cross":
            why = "Criss-cross pivots the first variable that is infeasible in either sense with the first that helps."
        elif method == "dual-simplex" and left[0] in (a["leaving"] for a in allowed):
            why = f"With {left[0]} leaving, the dual ratio test picks the variable to enter."
        elif method == "dual-simplex":
            which = "first" if rule == "bland" else "most"
            why = f"The rule {rule} takes the {which} infeasible basic variable to leave."
        elif same := next((a for a in allowed if a["entering"] == entered[0]), None):
            stop = f"stop at {same['leaving']}, after {number(same['step'])}"
            why = f"With {entered[0]} entering, the ratio test and its tie-break {stop}."
        else:
            why = f"The rule {getattr(rule, '__name__', rule)} takes {_RULES.get(str(rule), 'another variable')}."
        return Departure(k, expected, _exchange(entered[0], left[0]), why)


def _exchange(entering: str, leaving: str) -> str:
    return f"{entering} changes bounds" if entering == leaving else f"{entering} enters and {leaving} leaves"


def _place(step: Step) -> str:
    parts = [f"x = {shown(step['x'])}"] if "x" in step else []
    return " with ".join(
        parts + [f"{key} {{{', '.join(step[key])}}}" for key in ("basis", "active") if key in step]
    )


def follow(replay: Replay) -> Audit:
    run, first, referee = replay.run, replay.trace.records[0], _Referee(replay)
    _require_fit(replay)
    has_artificials = any(
        name.startswith("a_") and name not in replay.problem.column_names for name in first.get("basis", ())
    )
    if "basis" in first and not has_artificials and first.get("phase") != "1":
        run.settings |= {"basis": first["basis"], "at_upper": first.get("at_upper", run.settings["at_upper"])}
    if replay.method == "active-set" and first.get("phase") != "1" and "start" not in replay.chosen:
        run.settings["start"] = first["x"]
    run.referee = referee
    try:
        answer = execute(replay.problem, replay.method, run)
    except _Exhausted:
        return replay.accepted(referee.moves, "; the trace stops before the method does")
    if referee.at + 1 < len(referee.records):
        reason = f"The method stops here, with the status {answer.status}."
        raise Departure(referee.at + 1, "no further step", _place(referee.records[referee.at + 1]), reason)
    return replay.accepted(referee.moves, f", which ends with the status {answer.status}")


def _require_fit(replay: Replay) -> None:
    n, m = replay.problem.n, replay.problem.m
    for k, record in enumerate(replay.trace.records):
        if "x" not in record and ("basis" not in record or replay.method == "active-set"):
            raise InputError(
                f"step {k} of the trace has no {'x' if replay.method == 'active-set' else 'basis or x'}"
            )
        if "x" in record and len(record["x"]) not in (n, n + m):
            raise InputError(
                f"step {k} of the trace has {len(record['x'])} entries in x, but the problem has {n} variables"
            )
