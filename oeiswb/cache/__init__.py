"""The SQLite cache: its schema, its readers and writers, and its indexes.

Writes go through SQLAlchemy. Reads use `sqlite3` directly, since importing SQLAlchemy takes
longer than a whole look-up may.
"""
