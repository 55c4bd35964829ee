"""Store what `audit --all` finds, so that it resumes, and redoes only what has changed."""

from alembic import op
from sqlalchemy import Boolean, Column, Integer, Text

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "audited",
        Column("number", Integer, primary_key=True),
        Column("digest", Integer, nullable=False),
        Column("cites", Text, nullable=False),
        Column("suspects", Text),
    )
    op.create_table(
        "audited_lines",
        Column("number", Integer, primary_key=True),
        Column("line", Integer, primary_key=True),
        Column("text", Text, nullable=False),
        Column("conjecture", Boolean, nullable=False),
        Column("status", Text, nullable=False),
        Column("compared", Integer, nullable=False),
        Column("valid_from", Integer),
        Column("reading", Text),
        Column("cause", Text),
        Column("fault", Text),
        Column("failure", Text),
    )
