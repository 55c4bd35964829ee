"""Checks on a cache's file, made without the code that writes it."""

import sqlite3
from collections import Counter
from contextlib import closing

import numpy as np

from oeiswb import Cache
from oeiswb.cache import grams, heads
from oeiswb.cache.fame import coverage, fame
from oeiswb.core.anumbers import cited
from oeiswb.core.residues import PRIME
from oeiswb.formats.records import integers

_TABLES = (
    "origins entries details texts versions starter bfiles mentions citers coverage downloads "
    "gram_segments gram_pages heads"
)


def contents(path):
    """Return every row of the cache, to compare before and after a failure."""
    with closing(sqlite3.connect(path)) as db:
        return {name: db.execute(f"SELECT * FROM {name}").fetchall() for name in _TABLES.split()}


def execute(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(statement).fetchall()


def _words(db, table):
    db.execute(f"CREATE VIRTUAL TABLE temp.words USING fts5vocab({table}, instance)")
    words = db.execute("SELECT * FROM temp.words ORDER BY 1, 2, 3, 4").fetchall()
    db.execute("DROP TABLE temp.words")
    return words


def assert_consistent(path):
    """Work out the citations, fame and all the indexes from the entries, and compare."""
    with Cache(path) as cache:
        db = cache._db
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        rows = db.execute(
            "SELECT number, name, terms, fame, staple, keywords, citations FROM entries "
            "LEFT JOIN details USING (number) ORDER BY number"
        ).fetchall()
        mentions = Counter(n for number, name, *_ in rows for n in cited(name) - {number})
        assert dict(db.execute("SELECT * FROM mentions WHERE count != 0")) == mentions
        lists = [cites for (cites,) in db.execute("SELECT refers_to FROM details")]
        citers = Counter(int(n) for cites in lists for n in cites.split(",") if n)
        assert dict(db.execute("SELECT * FROM citers WHERE count != 0")) == citers
        share = coverage(len(lists))

        blocks = b"".join(data for (data,) in db.execute("SELECT data FROM heads ORDER BY block"))
        matrix = iter(np.frombuffer(blocks, heads.ROW))
        for number, name, framed, stored, staple, keywords, citations in rows:
            known = (keywords or "").split(",")
            facts = (mentions[number], known, citations, staple, citers[number], share)
            assert stored == fame(number, name, *facts)
            if terms := integers(framed):
                head = next(matrix)
                residues = [term % PRIME for term in terms[: heads.WIDTH]]
                residues += [heads.MISSING] * (heads.WIDTH - len(residues))
                assert (head["number"], head["fame"]) == (number, np.float32(stored))
                assert head["residues"].tolist() == residues
            for start in {0, len(terms) // 2, max(0, len(terms) - 8)}:
                found = grams.candidates(cache, [terms[start : start + 8]])
                assert found is None or number in found
        assert next(matrix, None) is None

        db.execute(
            "CREATE VIRTUAL TABLE temp.again USING "
            "fts5(name, tokenize='porter unicode61 remove_diacritics 2')"
        )
        db.execute("INSERT INTO again(rowid, name) SELECT number, name FROM entries")
        assert _words(db, "main, names") == _words(db, "temp, again")

        fields = "comments, formulas, cross_references, author"
        db.execute(
            f"CREATE VIRTUAL TABLE temp.anew USING fts5({fields}, "
            "tokenize='porter unicode61 remove_diacritics 2')"
        )
        db.execute(f"INSERT INTO anew(rowid, {fields}) SELECT number, {fields} FROM texts")
        assert _words(db, "main, passages") == _words(db, "temp, anew")
