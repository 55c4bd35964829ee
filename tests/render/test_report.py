"""The HTML report, as text and in headless Chromium."""

from dataclasses import replace
from html.parser import HTMLParser

import pytest
from browsing import HOSTILE, chromium
from playwright.sync_api import expect

from oeiswb import InputError, parse, write_report
from oeiswb.cache.store import Scope
from oeiswb.discover.discovery import Discovery
from oeiswb.discover.results import Candidate, NearMiss, Relation, Suspect
from oeiswb.recipes.tree import Call, Entry, call
from oeiswb.render.report import ROWS_AT_FIRST

QUOTED = 'index(A000045, "i if i < j else j")'

SMALL = Discovery(
    sources=[Entry(40), Call("file", (HOSTILE,))],
    matches=[
        Relation(37126, "reluctant(A40)", 310.0, 78, True),
        Relation(4736, QUOTED, 95.5, 1000, False, "T(n,k) = F(min(n,k)) if n<k", worth=9),
        Relation(104887, "reverse_reluctant(A40)", 40.0, 9),
    ],
    near=[
        NearMiss(194982, "place(A27, edges_in)", 25, 27, 28),
        NearMiss(4736, "ratios(A45)", 31, 10**5000, None),
    ],
    candidates=[
        Candidate(parse("product(A40, A108)"), [2, 2, 3, 4, 3, 5, 10, 6, 5, 7], HOSTILE),
        Candidate(parse("euler(A142)"), [0, -1, 10**5000, -(10**400), 3], "a common transform"),
        Candidate(parse("reluctant(A12)"), [1] * 28, "a constant"),
    ],
    scope=Scope(155_708, 2, "2026-08-08"),
    names={37126: "Rows of the first n primes", 4736: HOSTILE, 194982: "A permutation"},
    computed={37126},
    suspects=[Suspect(194982, 9, 41, 14, 'formula("n+5")', "a(9)", 60, False, HOSTILE)],
)
SMALL = replace(SMALL, lacking=SMALL.matches[1:2])


def large():
    matches = [
        Relation(n, call("reluctant", Entry(n + 1)), 20_000.0 - n, n % 977, n % 4 > 0)
        for n in range(1, 10_001)
    ]
    candidates = [
        Candidate(call("euler", Entry(n)), [n * k % 101 for k in range(40)], "a common transform")
        for n in range(1, 1001)
    ]
    names = {n: f"Triangle number {n}, read by rows." for n in range(1, 10_001)}
    return replace(SMALL, sources=[], matches=matches, candidates=candidates, names=names)


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def view(browser, tmp_path):
    """Open a report. Afterwards, check that it asked for nothing and that nothing went wrong."""
    path, requests, problems = tmp_path / "report.html", [], []

    def open_page(discovery, **options):
        write_report(discovery, path)
        page = browser.new_context(offline=True, **options).new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", problems.append)
        page.on("console", lambda message: problems.append(message.text))
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert (requests, problems) == ([path.as_uri()], [])


def entries(page):
    return page.locator("#matches tbody a:visible")


def test_the_page_is_honest_and_escaped(tmp_path):
    write_report(SMALL, tmp_path / "report.html")
    tags, words = [], []
    reader = HTMLParser()
    reader.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    reader.handle_data = words.append
    reader.feed((tmp_path / "report.html").read_text(encoding="utf-8"))
    text = "".join(words)
    for phrase in (
        "agrees on 1,000 terms not yet recorded in the OEIS",
        "A037126 computed",
        "not among the 155,708 cached entries of 2026-08-08",
        "term 25: the entry has 27, the recipe gives 28",
        "(5,001 digits), the recipe gives no integer",
        "The On-Line Encyclopedia of Integer Sequences",
        HOSTILE,
    ):
        assert phrase in text
    assert text.count("not yet recorded in the OEIS") == 2  # among the matches, and what is lacking
    assert [tag for tag, attributes in tags if "src" in attributes or tag == "script"] == ["script"]
    assert ("a", {"class": "anumber", "href": "https://oeis.org/A037126"}) in tags


def test_a_crowded_kind_does_not_push_out_the_others(tmp_path, monkeypatch):
    monkeypatch.setattr("oeiswb.render.report.MOST_OF_A_GROUP", 1)
    matches = [
        Relation(n, "A000040", 50, 30, kind="lines" if n > 3 else "paper") for n in (1, 2, 3, 4)
    ]
    write_report(replace(SMALL, matches=matches), tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert [f"A00000{n}" in text for n in (1, 2, 3, 4)] == [True, False, False, True]
    assert "have the other 2 too" in text


def test_the_folder_must_exist(tmp_path):
    with pytest.raises(InputError, match="no folder"):
        write_report(SMALL, tmp_path / "missing" / "report.html")


def test_hostile_names_stay_text(view):
    page = view(SMALL)
    expect(page.locator("#matches .name").nth(1)).to_have_text(HOSTILE)
    expect(page.locator("#candidates .why").first).to_have_text(HOSTILE)
    assert page.locator("img").count() == 0 and page.title().startswith("oeiswb: A000040")
    assert page.locator("#candidates svg path").first.get_attribute("d").count("M") == 10


def test_the_three_lists_come_first(view):
    page = view(SMALL)
    expect(page.locator("h2")).to_have_text(
        ["Suspects", "Missing formulas and links", "Candidates", "Matches", "Near misses"]
    )
    expect(page.locator("#suspects li")).to_contain_text("a(9) is 41. A rule that agrees")
    expect(page.locator("#suspects .plain-formula")).to_have_text(HOSTILE)
    expect(page.locator("#lacking .anumber")).to_have_text(["A004736"])
    expect(page.locator("#lacking .plain-formula")).to_have_text("T(n,k) = F(min(n,k)) if n<k")


def test_filter(view):
    page = view(SMALL)
    page.fill("#filter", "PRIMES reluctant")
    expect(entries(page)).to_have_text(["A037126"])
    expect(page.locator("#near [role=status]")).to_have_text("Showing 0 of 0, filtered from 2.")
    page.fill("#filter", "4,3, 5")
    expect(page.locator("#candidates code")).to_have_text(["product(A000040, A000108)"])
    page.fill("#filter", "")
    page.check("#unrecorded")
    expect(entries(page)).to_have_text(["A004736"])


def test_sort(view):
    page = view(SMALL)
    for heading, expected in [
        ("Agreement", ["A004736", "A037126", "A104887"]),
        ("Agreement", ["A104887", "A037126", "A004736"]),
        ("Entry", ["A004736", "A037126", "A104887"]),
        ("Rank", ["A037126", "A004736", "A104887"]),
    ]:
        page.locator("#matches").get_by_role("button", name=heading).click()
        expect(entries(page)).to_have_text(expected)


def test_copy(view):
    page = view(SMALL, permissions=["clipboard-read", "clipboard-write"])
    page.locator("#matches .copy").nth(1).click()
    expect(page.locator("#matches .copy").nth(1)).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == QUOTED


def test_a_sweep_is_laid_out_a_page_at_a_time(view):
    page = view(large())
    expect(page.locator("h1")).to_contain_text("the whole cache")
    expect(entries(page)).to_have_count(ROWS_AT_FIRST)
    expect(page.locator("#candidates li")).to_have_count(10)
    page.locator("#matches .more").click()
    expect(page.locator("#matches [role=status]")).to_have_text("Showing 600 of 10,000.")
    page.locator("#matches").get_by_role("button", name="Rank").click()
    expect(entries(page).first).to_have_text("A010000")
    page.fill("#filter", "triangle 7654,")
    expect(entries(page)).to_have_text(["A007654"])
    expect(page.locator("#matches .more")).to_be_hidden()


def test_a_phone_needs_no_sideways_scrolling(view):
    page = view(SMALL, viewport={"width": 340, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 340


def test_without_scripts_every_row_shows(view):
    page = view(replace(SMALL, matches=SMALL.matches * 40), java_script_enabled=False)
    expect(entries(page)).to_have_count(120)
    expect(page.locator("#filter")).to_be_hidden()


def test_an_empty_search_of_the_starter_set(view):
    page = view(Discovery([Entry(40)], [], [], [], Scope(0, 95, None), {}, set()))
    expect(page.locator(".notice")).to_contain_text("Only the starter set was searched")
    expect(page.get_by_text("None.")).to_have_count(5)
