"""Create the cache."""

from typing import Any

from alembic import op
from sqlalchemy import Boolean, Column, Float, Integer, LargeBinary, Text

revision = "0001"
down_revision = None


def _table(name: str, keys: dict[str, Any], optional: str = "", /, **columns: Any) -> None:
    op.create_table(
        name,
        *(Column(key, kind, primary_key=True) for key, kind in keys.items()),
        *(Column(key, kind, nullable=key in optional.split()) for key, kind in columns.items()),
    )


def upgrade() -> None:
    number = {"number": Integer}
    _table(
        "origins", {"id": Integer}, "dated", kind=Text, location=Text, stored_at=Text, dated=Text
    )
    _table(
        "entries",
        number,
        "listed_origin terms_origin first_index",
        fame=Float,
        staple=Boolean,
        listed=Integer,
        listed_origin=Integer,
        terms_origin=Integer,
        first_index=Integer,
        step=Integer,
        name=Text,
        terms=Text,
    )
    _table(
        "details",
        number,
        "first_offset citations",
        origin=Integer,
        first_offset=Integer,
        citations=Integer,
        keywords=Text,
        refers_to=Text,
    )
    _table(
        "bfiles",
        number,
        origin=Integer,
        first_index=Integer,
        step=Integer,
        synthesized=Boolean,
        problem=Text,
        disagreement=Text,
        terms=Text,
    )
    _table("mentions", number, count=Integer)
    _table(
        "downloads",
        {"path": Text},
        "etag last_modified",
        server=Text,
        etag=Text,
        last_modified=Text,
        checked_at=Text,
    )
    _table(
        "relations",
        {"target": Integer},
        recipe=Text,
        score=Float,
        compared=Integer,
        fingerprint=Text,
    )
    _table("relation_sources", {"source": Integer, "target": Integer})
    op.create_index("ix_relation_sources_target", "relation_sources", ["target"])
    _table("gram_segments", {"segment": Integer}, bits=Integer, postings=Integer)
    _table("gram_pages", {"page": Integer}, data=LargeBinary)
    _table("heads", {"block": Integer}, data=LargeBinary)
    op.execute(
        "CREATE VIRTUAL TABLE names USING fts5(name, content='entries', content_rowid='number', "
        "tokenize='porter unicode61 remove_diacritics 2')"
    )
