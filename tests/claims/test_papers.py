"""Papers that are checked from their source, and formula lines that are checked as typed."""

import pytest

import oeiswb as wb

CATALAN = "1, 1, 2, 5, 14, 42, 132, 429, 1430"
SLIP = "1, 1, 2, 5, 14, 24, 132, 429, 1430"
FIBONACCI = "0, 1, 1, 2, 3, 5, 8, 13, 21, 34"
HOLDS, FAILS = ("holds", "A000108"), ("fails", "A000108")
STIRLING = r"1&1&1\\ 2&2&1&1\\ 3&5&1&3&1\\ 4&15&1&7&6&1\\ 5&52&1&15&25&10&1\\ 6&203&1&31&90&65&15&1"


@pytest.fixture
def paper(corpus, tmp_path):
    """Check a text, and return the verdicts on the terms that it prints."""

    def check(text, name="paper.tex"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        claims = wb.verify(corpus, tmp_path / name).claims
        return [claim.as_json() for claim in claims if not claim.summary.startswith("is cited")]

    return check


def outcomes(claims):
    return [(claim["status"], claim["id"]) for claim in claims]


@pytest.mark.parametrize(
    "text",
    [
        r"\seqnum{A000108} begins $TERMS, \ldots$",
        r"The numbers $TERMS$ (\oeis{108}) count trees.",
        r"\newcommand{\an}[1]{\href{https://oeis.org/A#1}{here}} TERMS, see \an{000108}.",
        r"\def\cat{A000108}\newcommand\few{TERMS} \cat: \few",
        r"They are \[TERMS\] \cite[A000108]{oeis}.",
        r"TERMS \cite{c}. \begin{thebibliography}{9}\bibitem{c} A000108.\end{thebibliography}",
        "This is A000108. The first few terms are\n\nTERMS.",
        r"\begin{tabular}{ll} trees & TERMS & A000108 \\ \end{tabular}",
        r"The list $TERMS, \dots$ of tree counts is sequence A000108.",
        r"\begin{equation} (TERMS, \dots) \tag{A000108} \end{equation}",
        r"The number of binary trees (A000108) is TERMS.",
    ],
)
def test_a_list_is_held_to_its_citation(paper, text):
    assert outcomes(paper(text.replace("TERMS", CATALAN))) == [HOLDS]
    (slip,) = paper(text.replace("TERMS", SLIP))
    assert (slip["status"], slip["first_difference"], slip["value"]) == ("fails", 6, "42")
    (other,) = paper(text.replace("TERMS", FIBONACCI))
    assert (other["status"], other["id"], other["suggested"]) == (*FAILS, "A000045")


@pytest.mark.parametrize(
    "terms",
    [
        "2, 5, 14, 42, 132",
        "1, -1, 2, -5, 14, -42",
        r"132, 429, 1{,}430, 4\,862, 16,\!796",
        "132, 429, 1,430, 4,862, 16,796",
        "42, 132, 429, 1 430, 4 862",
        "1,2,5,14,42,132,429",
        "C_1 = 1, C_2 = 2, C_3 = 5, C_{10} = 16796",
        r"1 + x + 2x^2 + 5x^{3} + 14 x^4 + \cdots",
        r"1 + t^2 + 2t^4 + 5t^6 + 14t^8 + O(t^9)",
        r"1 + x + 2\frac{x^2}{2!} + \frac{5}{3!}x^3 + \frac{14x^4}{4!} + \dots",
    ],
)
def test_ways_to_print_the_same_terms(paper, terms):
    assert outcomes(paper(f"A000108 is ${terms}$.")) == [HOLDS]


@pytest.mark.parametrize(
    "text",
    [
        "The row sums of A007318 are 1, 2, 4, 8, 16, 32, 64.",
        "The gaps of the primes (A000040) are 1, 2, 2, 4, 2, 4, 2, 4, 6, 2, 6.",
        "We get 0, 1, 3, 7, 15, 31, 63, 127 (A000079 minus 1).",
        "We get 1, 2, 5, 13, 34, 89, 233, which are in A000045.",
        "Trees are counted by A000108. Ours give 1, 2, 5, 14, 42, 132, 429, 1430, 4861.",
        f"We get {FIBONACCI} (cf. A000108).",
        r"\begin{tabular}{ll} $2 \cdot$ A000108 & 2, 2, 4, 10, 28, 84, 264 \end{tabular}",
    ],
)
def test_a_related_entry_raises_no_alarm(paper, text):
    assert [claim["status"] for claim in paper(text)] == ["unchecked"]


def test_neighbours_keep_their_own_citations(paper):
    both = [("holds", "A000045"), HOLDS]
    assert outcomes(paper(rf"{FIBONACCI} A000045 \\ {CATALAN} A000108")) == both
    assert outcomes(paper(f"A000045 and A000108 begin {FIBONACCI}, ... and {CATALAN}.")) == both


def test_an_entry_may_be_cited_far_from_its_terms(paper):
    text = r"See A001006. \section{Counts} We find 1, 1, 2, 4, 9, 21, 51."
    assert outcomes(paper(text)) == [("holds", "A001006")]


def test_a_term_that_is_put_in(paper):
    (claim,) = paper("The primes (A000040): 2, 3, 5, 7, 9, 11, 13, 17, 19")
    assert (claim["status"], claim["claimed"]) == ("fails", "9") and "put in" in claim["note"]


def test_what_is_no_list(paper):
    text = f"A000108 [1, 4, 7, 9] in 1838, 1901, 1973, 2015, pp. 12, 17, 33, 41. % {SLIP}\n"
    assert paper(text + rf"\iffalse {SLIP} \fi For n = 1, 2, 3, 4 take (3, 1, 4, 2).") == []
    assert paper(f"A000108 <!-- {SLIP} -->", "paper.md") == []


def test_an_uncited_list_gets_a_suggestion(paper):
    (claim,) = paper(f"We find {CATALAN}.")
    assert (claim["status"], claim["suggested"]) == ("unchecked", "A000108")


def test_a_triangle_beside_its_row_sums(paper):
    table = r"\begin{table}\begin{tabular}{r}ROWS\end{tabular}"
    table += r"\caption{Partitions \cite[A008277, A000110]{oeis}.}\end{table}"
    found = paper(table.replace("ROWS", STIRLING))
    assert outcomes(found) == [("holds", "A008277"), ("holds", "A000110")]
    found = paper(table.replace("ROWS", STIRLING.replace("52&1", "52&2")))
    assert (found[0]["status"], found[0]["claimed"], found[0]["value"]) == ("fails", "2", "1")


def test_markdown_tables_and_plain_triangles(paper):
    rows = "".join(f"| {n} | {n**2} | {n**3 + (n == 5)} |\n" for n in (1, 2, 3, 4, 5, 10))
    text = f"| n | [squares](https://oeis.org/A000290) | **A000578** |\n|--|--|--|\n{rows}"
    text += "\nA007318 begins\n\n```\n1\n1 1\n1 2 1\n1 3 3 1\n1 4 7 4 1\n```\n"
    found = [(claim["status"], claim["line"], claim["value"]) for claim in paper(text, "p.md")]
    assert found == [("holds", 3, None), ("fails", 7, "125"), ("fails", 17, "6")]


def test_included_files_stay_below_the_paper(paper, tmp_path):
    (tmp_path / "secret.tex").write_text(f"A000045: {FIBONACCI}")
    (tmp_path / "in" / "parts").mkdir(parents=True)
    (tmp_path / "in" / "parts" / "one.tex").write_text(f"\n\nA000108: {SLIP}\\input{{paper}}")
    text = r"\def\a{\a\a}\a \include{parts/one} \input{../secret} \input missing "
    slip, *unread = paper(text, "in/paper.tex")
    assert (slip["file"], slip["line"], slip["status"]) == ("parts/one.tex", 3, "fails")
    for claim, why in zip(unread, ("itself", "outside", "no such file"), strict=True):
        assert why in claim["summary"]


@pytest.mark.filterwarnings("ignore:.*not UTF-8")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_line_ends(cache, tmp_path, encoding):
    (tmp_path / "p.txt").write_bytes(f"Café\r\n\r\nA000108:\r\n{SLIP}, …".encode(encoding))
    (claim,) = wb.verify(cache, tmp_path / "p.txt").claims
    assert (claim.status, claim.place.line) == ("fails", 4)


def test_the_claims_that_are_written_read_back(run, tmp_path):
    source, claims = tmp_path / "p.md", tmp_path / "claims.toml"
    source.write_text(
        f"A000108: {SLIP}\n\nA000045: -2, 3, -5, 8, -13\n\nA999999: 5, 9, 2, 77\n\n"
        "A000079: a(1) = 2, a(2) = 4, a(5) = 32, a(7) = 128"
    )
    first = run("verify", source, "-o", claims, "--json").json["claims"]
    again = run("verify", claims, "--json").json["claims"]
    assert [claim["status"] for claim in first] == ["fails", "holds", "unchecked", "holds"]
    assert [(c["label"], c["status"], c["value"]) for c in again] == [
        (c["label"], c["status"], c["value"]) for c in first if c["status"] != "unchecked"
    ]
    assert "exists" in run("verify", source, "-o", claims).err


def test_the_real_paper_raises_no_alarm(corpus, shared):
    claims = wb.verify(corpus, shared / "paper.tex").claims
    assert [(c.status, c.id) for c in claims if c.status != "unchecked"] == [("holds", "A066686")]
    assert len({claim.id for claim in claims} - {None}) == 34


def test_a_line_is_checked_and_mended(run):
    true = "(n+1)*a(n) = 2*(2n-1)*a(n-1)"
    assert run("verify", "A000108", true).code == 0
    outcome = run("verify", "A000108", true.replace("2n-1", "2n+1"), "--json")
    (claim,) = outcome.json["claims"]
    assert (outcome.code, claim["first_difference"], claim["repair"]) == (1, 2, true)
    assert "unchecked" in run("verify", "A000108", "a(n) = foo(").out


def test_an_unknown_offset_is_said(cache, tmp_path):
    (tmp_path / "stripped").write_text(
        f"A900001 ,{','.join(str(n**3 + 7) for n in range(1, 21))},\n"
    )
    wb.import_paths(cache, [tmp_path / "stripped"])
    (claim,) = wb.verify_entry(cache, "A900001", "a(n) = n^3 + 7").claims
    assert claim.status == "holds" and "for offset 1" in claim.note
    assert wb.verify_entry(cache, "A900001", "a(n) = 2^n").claims[0].status == "fails"
