"""Creating or upgrading a cache. A new one holds the starter set."""

from pathlib import Path

from sqlalchemy import inspect, update

from oeiswb.cache import schema
from oeiswb.cache.transaction import migrate, transaction
from oeiswb.cache.writer import Writer
from oeiswb.core.anumbers import number_of
from oeiswb.core.resources import resource
from oeiswb.formats.records import Record, frame_list


def _add_starter_set(writer: Writer) -> None:
    origin = writer.origin("starter", "computed from each sequence's definition")
    text = resource("data", "starter.tsv").read_text(encoding="utf-8")
    rows = [line.split("\t") for line in text.splitlines() if not line.startswith("#")]
    for wanted in ("source", "cited"):
        records = [
            Record(number_of(name), title, frame_list(f",{terms},"))
            for name, _, role, title, terms in rows
            if role == wanted
        ]
        writer.put_records(records, origin, staple=wanted == "source")
    for name, offset, *_ in rows:
        entry = schema.entries.c.number == number_of(name)
        writer.db.execute(update(schema.entries).where(entry).values(first_index=int(offset)))
    writer.finish()


def set_up(path: Path) -> None:
    """Apply the migrations that a cache lacks, in one transaction. Safe to race."""
    with transaction(path) as db:
        new = not inspect(db).get_table_names()
        migrate(db)
        if new:
            _add_starter_set(Writer(db))
