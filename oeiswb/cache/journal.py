"""Which journal mode a cache keeps while it is written.

A write-ahead log lets readers work during a write. It needs memory that all of them share, so
SQLite does not support it on a network file system (https://www.sqlite.org/wal.html). There the
cache uses a rollback journal, and readers wait for the writer.
"""

import re
import sqlite3
from contextlib import suppress
from functools import cache
from pathlib import Path

# Types of file system as Linux and macOS name them, and the option that Windows reports.
_NETWORKED = re.compile(
    r"9p|afpfs|afs|beegfs|ceph|cifs|davfs|fuse\.(glusterfs|rclone|sshfs)|gpfs|lustre|nfs4?|remote"
    r"|smb3|smbfs|vboxsf|webdav"
)
_LOG_SIZE_KEPT = 32_000_000  # bytes; the log of a big import is trimmed to this


@cache
def is_networked(folder: Path) -> bool:
    """Tell whether a folder is on a network file system."""
    from psutil import disk_partitions

    folder = folder.resolve()
    if folder.drive.startswith("\\\\"):  # Windows: \\server\share, or a drive mapped to one
        return True
    try:
        mounts = [m for m in disk_partitions(all=True) if folder.is_relative_to(m.mountpoint)]
    except OSError:
        return False
    innermost = sorted(mounts, key=lambda mount: len(mount.mountpoint))[-1:]
    words = [word for mount in innermost for word in (mount.fstype, *mount.opts.split(","))]
    return any(map(_NETWORKED.fullmatch, words))


def choose_journal(db: sqlite3.Connection, path: Path) -> None:
    """Give a new cache on a local disk a log. Any other keeps its mode, if that is supported."""
    if is_networked(path.parent):
        with suppress(sqlite3.OperationalError):  # others have the log open: a later write will do
            db.execute("PRAGMA journal_mode = DELETE")
    elif not db.execute("SELECT 1 FROM sqlite_master LIMIT 1").fetchall():
        db.execute("PRAGMA journal_mode = WAL")
    if db.execute("PRAGMA journal_mode").fetchone() == ("wal",):
        db.execute(f"PRAGMA journal_size_limit = {_LOG_SIZE_KEPT}")
        db.execute("PRAGMA synchronous = NORMAL")  # a power cut may undo a commit, but whole
