"""Reads an LP as it is typed from a book."""

import re
import unicodedata

from gmpy2 import mpq

from ..errors import InputError, listing
from ..matrix import Matrix
from ..numbers import ONE, ZERO, Bound, parse
from ..problem import Problem
from .lp_writer import readable
from .source import Source

_NAME = r"[^\W\d_]\w*+'*+"
_NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)"
_RATIO = rf"{_NUMBER}(?: ?/ ?{_NUMBER})?"
_SENSE = r"(max|min)(?:imi[sz]e|imum|\.)?(?!\w)"
_GOAL = re.compile(rf"{_SENSE} ?:? ?(?:{_NAME}(?:\([\w, ]*\))? ?=)?", re.IGNORECASE).match
_TERM = re.compile(
    rf" ?([+-]?) ?([+-]?) ?(?:({_RATIO})|\( ?(-?{_RATIO}) ?\))? ?(\*?) ?({_NAME})?(?: ?/ ?({_NUMBER}))? ?"
).match
_SUBJECT = re.compile(
    r"(?<![\w.])(?:subject to|such that|s\. ?t\.?|^st|^and|^with|^where|^end$)(?![\w.])(?: ?:)?",
    re.IGNORECASE,
)
_RELATION = re.compile(r"(<=|>=|=<|=>|==?|<|>)")
_FREE = re.compile(r"(.+?) (?:is |are )?(?:free|urs|unrestricted(?: in sign)?)", re.IGNORECASE).fullmatch
_LABEL = re.compile(rf"({_NAME}) ?:|\(\w+\) (?=\S+ ?[-+<>=])").match
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—", "-"),
        **dict.fromkeys("≤⩽≦", "<="),
        **dict.fromkeys("≥⩾≧", ">="),
        **dict.fromkeys("·×⋅", "*"),
        "⁄": "/",
    }
)
_OPENS = re.compile(
    rf"\s*{_SENSE}[ \t]*(?:(?P<named>:?\s*{_NAME}(?:\([\w, ]*\))?[ \t]*=)|[^\s:\\][^:\n]*$)",
    re.IGNORECASE | re.MULTILINE,
)
_BOOKISH = re.compile(r"[≤≥⩽⩾−]|\w, ?\w+ *>= *0").search
_END = re.compile(r"\bend\b", re.IGNORECASE).search
_MOST_SHOWN = 2000

Terms = dict[str, mpq]  # The constant has the name "".


def is_book(text: str) -> bool:
    """An LP file ends with End, and has no `z =`. One that is cut short must not pass for a book's."""
    text = re.sub(r"\A(?:\s*+[#%].*+)++", "", text)
    if not (opening := _OPENS.match(text)):
        return bool(re.match(rf"\s*{_SENSE}", text, re.IGNORECASE) and _BOOKISH(text) and not _END(text))
    return bool(opening["named"] or _BOOKISH(text) or not _END(text))


def _plain(line: str) -> str:
    line = re.sub("[#%].*", "", line)
    if odd := re.search(r"[²³¹⁰-⁹^]|[0-9] ?[¼-¾⅐-⅞]", line):
        raise InputError(f"cannot read {odd[0]!r}; there are no powers, and a fraction is written as 3/2")
    line = unicodedata.normalize("NFKC", line).translate(_SIGNS)
    line = re.sub(r"(?<=[^\W\d_])_\{?([0-9]+)\}?", r"\1", line).replace("...", "…")
    return (
        " ".join(line.split()).removesuffix(".")
        if not line.rstrip().lower().endswith("s.t.")
        else " ".join(line.split())
    )


def _number(text: str) -> mpq:
    top, _, bottom = text.replace(" ", "").partition("/")
    if not (divisor := parse(bottom or "1")):
        raise InputError(f"{text} divides by zero")
    return parse(top) / divisor


def _sum(text: str) -> Terms:
    terms, at = {}, 0
    while at < len(text) or not terms:
        term = _TERM(text, at)
        assert term  # Each of its parts may be empty.
        sign, again, plain, bracketed, times, name, divisor = term.groups()
        factor = plain or bracketed
        if not (factor or name) or (terms and not sign) or (times and not (factor and name)):
            raise InputError(f"expected a term such as + 2 x1, found {text[at:].strip()[:30] or 'nothing'!r}")
        value = _number(factor or "1") * _number(f"1/{divisor or 1}") * (-1) ** (sign + again).count("-")
        terms[name or ""], at = terms.get(name or "", ZERO) + value, term.end()
    return terms


class _Reader:
    def __init__(self) -> None:
        self.cost: Terms = {}
        self.rows: list[tuple[str | None, Terms, Bound, Bound]] = []
        self.names: dict[str, None] = {}
        self.bounds: dict[str, tuple[Bound, Bound]] = {}

    def expression(self, text: str) -> Terms:
        terms = _sum(text.strip())
        self.names |= dict.fromkeys(filter(None, terms))
        return terms

    def listed(self, text: str) -> list[str] | None:
        """The variables in `x1, x2`, in `x1, …, x4`, or in a word for all of them, such as x or x_j."""
        items = [item.strip() for item in re.split(r",| and ", re.sub(r",? ?… ?,?", ",…,", text))]
        if len(items) == 1 and items[0] not in self.names:
            stem = (
                ""
                if items[0].lower() in ("all", "all variables")
                else re.sub(r"_?[ij]$", "", items[0]) or "?"
            )
            pattern = rf"{re.escape(stem)}[0-9]+" if stem else ".+"
            if family := [name for name in self.names if re.fullmatch(pattern, name)]:
                return family
        found = []
        for k, item in enumerate(items):
            if item == "…" and 0 < k < len(items) - 1:
                ends = [re.fullmatch(r"(\D+)([0-9]{1,9})", items[j]) for j in (k - 1, k + 1)]
                if not (ends[0] and ends[1]):
                    return None
                numbered = filter(None, (re.fullmatch(r"(\D+)([0-9]{1,9})", name) for name in self.names))
                found += [
                    m[0]
                    for m in numbered
                    if m[1] == ends[0][1] and int(ends[0][2]) < int(m[2]) < int(ends[1][2])
                ]
            elif re.fullmatch(_NAME, item):
                found.append(item)
            else:
                return None
        return found

    def limit(self, names: list[str], lower: Bound, upper: Bound) -> None:
        for name in names:
            self.names[name] = None
            low, high = self.bounds.get(name, (None, None))
            lows, highs = ([v for v in pair if v is not None] for pair in ((low, lower), (high, upper)))
            self.bounds[name] = max(lows, default=None), min(highs, default=None)

    def statement(self, text: str) -> None:
        if re.search(r"\b(integers?|binary)\b", text, re.IGNORECASE):
            raise InputError("lpwitness solves only linear programs; take out the integer condition")
        label = _LABEL(text := re.sub(r"(?<=[0-9]) \([0-9]+\)$", "", text))
        text = text[label.end() :].strip() if label else text
        if (free := _FREE(text)) and (names := self.listed(free[1])):
            return self.limit(names, None, None)
        pieces = [piece.strip() for piece in _RELATION.split(text)]
        if len(pieces) not in (3, 5):
            raise InputError(f"expected a constraint such as x1 + x2 <= 4, found {text[:40]!r}")
        if strict := {"<", ">"} & set(pieces):
            raise InputError(f"an LP has no strict inequality; write {min(strict)}=")
        ways = [("<" in relation) - (">" in relation) for relation in pieces[1::2]]
        if len(ways) == 2 and ways[0] * ways[1] != 1:
            raise InputError("two relations in one statement must point the same way")
        is_number = [bool(re.fullmatch(rf"[+-]? ?{_RATIO}", piece)) for piece in pieces[::2]]
        if is_number not in ([False, True], [True, False], [True, False, True]):
            if len(ways) == 2:
                raise InputError("between two relations, the outer parts must be numbers")
            left, right = self.expression(pieces[0]), self.expression(pieces[2])
            terms = {name: left.get(name, ZERO) - right.get(name, ZERO) for name in left | right}
            return self.rows.append(
                (label and label[1], terms, ZERO if ways[0] <= 0 else None, ZERO if ways[0] >= 0 else None)
            )
        middle = is_number.index(False)
        sides = [
            (_sum(pieces[2 * k])[""], ways[min(k, middle)] * (1 if k > middle else -1))
            for k in range(len(is_number))
            if k != middle
        ]
        lower, upper = (next((value for value, way in sides if way != side), None) for side in (1, -1))
        names = None if label and label[1] else self.listed(pieces[2 * middle])
        if names and ([pieces[2 * middle]] != names or len(sides) == 2 or (ways[0] and not sides[0][0])):
            return self.limit(names, lower, upper)
        self.rows.append((label and label[1], self.expression(pieces[2 * middle]), lower, upper))

    def problem(self, sense: str) -> Problem:
        for _, terms, lower, _ in self.rows:
            # A row such as x1 >= 2 settles the sign.
            if list(terms.values()) == [ONE] and lower is not None and lower >= 0:
                self.bounds.setdefault(next(iter(terms)), (ZERO, None))
        if not self.names:
            raise InputError("the problem has no variables; it may be cut short")
        if unsigned := [name for name in self.names if name not in self.bounds]:
            raise InputError(
                f"nothing gives the sign of {listing(unsigned)}; add a line such as '{unsigned[0]} >= 0' or "
                f"'{unsigned[0]} free'. If this is an LP file, it has no End, and may be cut short"
            )
        place = {name: j for j, name in enumerate(self.names)}
        A = Matrix.from_rows(
            [{place[k]: a for k, a in row[1].items() if k and a} for row in self.rows], len(place)
        )
        sides: list[list[Bound]] = [[], []]
        for _, terms, *pair in self.rows:
            for side, bound in zip(sides, pair, strict=True):
                side.append(None if bound is None else bound - terms.get("", ZERO))
        labels = [row[0] or f"r{i}" for i, row in enumerate(self.rows, 1)]
        if len(set(labels)) < len(labels):
            raise InputError(f"two rows are named {max(labels, key=labels.count)!r}")
        limits = [[self.bounds[name][k] for name in place] for k in (0, 1)]
        cost, offset = [self.cost.get(name, ZERO) for name in place], self.cost.get("", ZERO)
        problem = Problem.assemble(
            cost,
            A,
            sides[0],
            sides[1],
            limits[0],
            limits[1],
            offset=offset,
            row_names=labels,
            column_names=list(place),
        )
        return problem.replace(sense=sense)


def _statements(line: str) -> list[str]:
    """A comma ends a statement only after its relation, since it also makes lists of variables."""
    found = []
    for part in re.split(r";|\n", _SUBJECT.sub("\n", line)):
        pending = ""
        for piece in part.split(","):
            pending += piece + ","
            if _RELATION.search(piece) or _FREE(piece.strip()):
                found, pending = [*found, pending], ""
        found.append(pending)
    return [text for each in found if (text := each.strip(", "))]


def read_book(source: Source) -> Problem:
    reader, sense, goal, number = _Reader(), "", "", 0
    try:
        for at, line in enumerate(source.text.split("\n"), 1):
            number = at if line.strip() else number
            line = _plain(line)
            if not sense and (opening := _GOAL(line)):
                sense, line = opening[1].lower(), line[opening.end() :]
            for text in _statements(line):
                if not reader.cost and (
                    not goal or (text[0] in "+-" and not _RELATION.search(text)) or goal[-1] in "+-"
                ):
                    goal += " " + re.sub(rf"^{_NAME} ?=", "", text)
                    if goal[-1] not in "+-":
                        reader.expression(goal)
                    continue
                reader.cost = reader.cost or reader.expression(goal)
                reader.statement(text)
        reader.cost = reader.cost or reader.expression(goal)
        problem = reader.problem(sense or "min")
    except InputError as error:
        raise source.error(number, str(error)) from None
    understood = readable(problem).rstrip()
    cut = "\n..." * (len(understood) > _MOST_SHOWN)
    source.warnings.append(
        f"{source.path} was understood as this, with x ≥ 0 by default:\n{understood[:_MOST_SHOWN]}{cut}"
    )
    return problem
