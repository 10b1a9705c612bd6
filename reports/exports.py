"""A campaign's results for other programs: JUnit XML, a summary in CSV, Markdown and LaTeX."""

import re
from pathlib import Path
from xml.etree import ElementTree

from ..harness.results import Results, as_cell
from ..model.formats.source import save
from ..oracle.judge import FAILING
from .comparison import SUMMARY_NOTE, matrix_rows, summary, summary_rows
from .documents import Block, Heading, Table, latex_document, render
from .tables import headline, telling_failures

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_MOST_LISTED = 30


def write_exports(results: Results, folder: Path) -> None:
    save(folder / "junit.xml", _junit(results))
    save(
        folder / "summary.csv",
        summary(results)
        .rename(index=as_cell)
        .to_csv(index_label="solver", lineterminator="\n", float_format="%.6g"),
    )
    blocks: list[Block] = [Heading(headline(results)), Table(summary_rows(results)), SUMMARY_NOTE]
    blocks += [Heading("Failures by family"), Table(matrix_rows(results))]
    if rows := [
        [row["solver"], row["case"].replace(",", ", "), row["verdict"], row["reason"]]
        for row in telling_failures(results, _MOST_LISTED)
    ]:
        blocks += [
            Heading("The smallest failures"),
            Table([["solver", "case", "verdict", "reason"], *rows], widths=(0.15, 0.25, 0.1, 0.4)),
        ]
    save(folder / "report.md", render(blocks, "markdown"))
    save(folder / "report.tex", latex_document(blocks))


def _junit(results: Results) -> str:
    root, suites = ElementTree.Element("testsuites"), {}
    for row in results.rows:
        if row["solver"] not in suites:
            suites[row["solver"]] = ElementTree.SubElement(root, "testsuite", name=row["solver"])
        attributes = {
            "classname": f"{row['solver']}.{row['family']}",
            "name": row["case"],
            "time": f"{row['seconds'] or 0:.6f}",
        }
        case = ElementTree.SubElement(suites[row["solver"]], "testcase", attributes)
        if row["known"] or row["verdict"] == "unsupported":
            ElementTree.SubElement(
                case,
                "skipped",
                message=f"{'known failure' if row['known'] else 'unsupported'}: {row['reason']}",
            )
        elif row["verdict"] in FAILING:
            ElementTree.SubElement(case, "failure", type=row["verdict"], message=row["reason"]).text = row[
                "command"
            ]
    if results.errors:
        unrun = ElementTree.SubElement(root, "testsuite", name="not run")
        for error in results.errors:
            ElementTree.SubElement(
                ElementTree.SubElement(unrun, "testcase", name=error.partition(":")[0]),
                "error",
                message=error,
            )
    for element in (root, *root):
        for key, tag in (
            ("tests", "testcase"),
            ("failures", "failure"),
            ("errors", "error"),
            ("skipped", "skipped"),
        ):
            element.set(key, str(sum(1 for _ in element.iter(tag))))
    return _NOT_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode", xml_declaration=False))
