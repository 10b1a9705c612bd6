import csv

import pytest
from support import EXAMPLES

from lpwitness import Problem, Results, validate, write

NAME = "=<img src=x onerror=alert(1)>.lp"


@pytest.fixture
def out(tmp_path):
    write(Problem([1], [[1]], L=2, row_names=["<script>alert(2)</script>"]), tmp_path / "lps" / NAME)
    write(Problem([1]), tmp_path / "lps" / "easy.lp")
    validate(lambda problem: {"status": "optimal", "x": [0]}, tmp_path / "lps", out=tmp_path / "out")
    return tmp_path / "out"


def test_names_stay_text(out):
    html = (out / "report.html").read_text()
    assert "&lt;script&gt;" in html
    assert "<script" not in html and "<img" not in html
    with open(out / "results.csv") as file:
        assert [row["case"] for row in csv.DictReader(file)] == [f"'{NAME}", "easy.lp"]
    assert Results.load(out).rows[0]["case"] == NAME


@pytest.mark.browser
def test_the_page_stands_alone_and_leads_to_the_failure(out, page):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((out / "report.html").as_uri())
    assert requests == [(out / "report.html").as_uri()]
    assert page.inner_text("h1") == "1 of 2 answers failed."
    assert page.locator("table.totals tr").last.inner_text().split() == ["all", "2", "1", "1"]
    assert "misses row <script>alert(2)</script> by 2" in page.inner_text("body")
    page.set_viewport_size({"width": 400, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    page.click("text=truth.json")
    assert '"objective": "2"' in page.content()


def test_names_stay_text_in_the_documents(tmp_path):
    write(Problem([1]), tmp_path / "a_&|<b>" / "easy.lp")
    validate(["highs", "scipy"], tmp_path / "a_&|<b>", out=tmp_path / "out")
    assert r"a\_\&" in (tmp_path / "out/report.tex").read_text(encoding="utf-8")
    assert "|<b>" not in (tmp_path / "out/report.md").read_text(encoding="utf-8")


@pytest.mark.browser
def test_the_matrix_leads_to_a_solver_s_failures(tmp_path, page):
    validate(["highs", f"{EXAMPLES / 'tableau_simplex.py'}:leaves_artificials"], suite="quick", out=tmp_path)
    page.goto((tmp_path / "report.html").as_uri())
    assert page.locator("svg, img").count() >= 1
    page.locator("table a[href^='#']").first.click()
    assert page.locator(":target").is_visible()
