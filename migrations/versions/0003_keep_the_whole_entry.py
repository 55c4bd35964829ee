"""Keep a full entry's text field by field, the terms that it came with, and who cites it.

`formula_lines` stays as it is. It mixes formulas with comments and lacks the other fields, so its
entries count as without their text until they are fetched or imported again.

Citations are counted from the entries that are stored. The share of -1 is one that no cache has,
so that `cache/setup.py` works out the cited entries' fame again in the same transaction.
"""

from collections import Counter

from alembic import op
from sqlalchemy import Column, Float, Integer, Text

revision = "0003"
down_revision = "0002"

_FIELDS = ("comments", "formulas", "examples", "links", "books", "cross_references", "author")


def _count_citers() -> None:
    citers = op.create_table(
        "citers",
        Column("number", Integer, primary_key=True),
        Column("count", Integer, nullable=False),
    )
    lists = op.get_bind().exec_driver_sql("SELECT refers_to FROM details WHERE refers_to != ''")
    counts = Counter(int(number) for (cited,) in lists for number in cited.split(","))
    op.bulk_insert(citers, [{"number": n, "count": count} for n, count in counts.items()])
    op.create_table("coverage", Column("share", Float, nullable=False))
    op.execute(f"INSERT INTO coverage VALUES ({-1 if counts else 0})")


def upgrade() -> None:
    op.add_column("details", Column("digest", Integer))
    op.add_column("details", Column("dated", Text))
    op.create_table(
        "texts",
        Column("number", Integer, primary_key=True),
        *(Column(field, Text, nullable=False) for field in _FIELDS),
    )
    op.execute(
        "CREATE VIRTUAL TABLE passages USING fts5(comments, formulas, cross_references, author, "
        "content='texts', content_rowid='number', columnsize=0, "
        "tokenize='porter unicode61 remove_diacritics 2')"
    )
    op.create_table(
        "versions",
        Column("number", Integer, primary_key=True),
        Column("part", Text, primary_key=True),
        Column("shift", Integer),
        Column("terms", Text, nullable=False),
    )
    _count_citers()
