"""The audit on an entry's page, and in the lists of findings, the report and the CSV."""

import csv

import pytest

from oeiswb import discover_all, import_paths, write_report
from oeiswb.audit.sweep import audit_all
from oeiswb.discover.findings import last_sweep
from oeiswb.recipes.evaluate import evaluate
from oeiswb.render.table import write_csv
from oeiswb.web.describing import described
from oeiswb.web.findings import findings_page

CUBIC = [n**3 + 17 * n + 5 for n in range(30)]
RULE, MISPRINT = "a(n) = n^3 + 17*n + 5.", "a(n) = n^3 + 18*n + 5."
MARKUP = "<script>alert(1)</script>"


@pytest.fixture
def put(cache, tmp_path):
    def put(number, terms, *formulas):
        own = ["I", f"S {','.join(map(str, terms))}", f"N Things {MARKUP}."]
        own += [*(f"F {line}" for line in formulas), "K nonn", "O 0,1"]
        path = tmp_path / f"A{number}.seq"
        path.write_text("".join(f"%{line[0]} A{number}{line[1:]}\n" for line in own))
        import_paths(cache, [path])

    put(900001, CUBIC, RULE, "a(n) = 7^n - n!.")
    put(900002, CUBIC, MISPRINT, RULE, MARKUP)
    recurrence = "a(n) = 4*a(n-1) - 6*a(n-2) + 4*a(n-3) - a(n-4)."
    put(900003, [*CUBIC[:20], CUBIC[20] + 90, *CUBIC[21:]], RULE, recurrence)
    return put


def test_each_line_has_its_verdict(cache, put):
    pages = described(cache, 900002)
    assert 'class="verdict' not in next(pages)
    html = next(pages)
    misprint, rule, prose = (html.split(f'id="formulas-{n}"')[1].split("</li>")[0] for n in "123")
    assert "Fails at a(1)" in misprint and RULE in misprint
    assert "Holds on 30 terms" in rule and "Unread" in prose and MARKUP not in html


def test_findings_need_only_an_audit(cache, put):
    assert findings_page(cache, {}, 1).count("oeiswb audit --all") == 1
    audit_all(cache)
    html = findings_page(cache, {}, 1)
    assert html.index('href="/draft?q=A900002"') < html.index('href="/draft?q=A900001"')
    assert "audit --all" not in html and MARKUP not in html
    assert "A900001" not in findings_page(cache, {"q": "18*n"}, 1)
    assert f"gives {CUBIC[20]}" in findings_page(cache, {"list": "suspects"}, 1)
    (suspect,) = last_sweep(cache).suspects
    assert evaluate(suspect.recipe)(suspect.position) == suspect.should_be == CUBIC[20]

    put(900002, CUBIC, RULE)
    assert "A900002" not in findings_page(cache, {}, 1)


def test_the_report_and_the_csv_lead_with_wrong_formulas(cache, put, tmp_path):
    audit_all(cache)
    found = discover_all(cache, top=0, kinds="lines")
    write_csv(found, tmp_path / "found.csv")
    rows = list(csv.DictReader((tmp_path / "found.csv").read_text().splitlines()))
    assert [(row["kind"], row["id"]) for row in rows[:3]] == [
        ("wrong", "A900002"),
        ("wrong", "A900001"),
        ("suspect", "A900003"),
    ]
    assert (rows[0]["line"], rows[0]["repair"]) == (MISPRINT, RULE)
    write_report(found, tmp_path / "found.html")
    html = (tmp_path / "found.html").read_text()
    assert html.index("oeiswb draft A900002") < html.index('id="suspects"') and MARKUP not in html
