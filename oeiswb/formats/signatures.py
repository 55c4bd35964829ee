"""Naming a file that is not text, by its first bytes."""

import re

GZIP_MAGIC = b"\x1f\x8b"
TAR_ARCHIVE = "a tar archive"
ZIP_ARCHIVE = "a zip archive"

_UNPACK = "Unpack it first, and give the file inside."
_EXPORT = "Save it as CSV first."
_COPY = "Copy the terms into a plain text file."

_SIGNATURES = [
    (rb"PK\x03\x04.*(?:xl/|spreadsheet)", "a spreadsheet", _EXPORT),
    (rb"PK\x03\x04.*(?:word/|opendocument\.text)", "a word processor's document", _COPY),
    (rb"PK(?:\x03\x04|\x05\x06)", ZIP_ARCHIVE, _UNPACK),
    (rb"\xd0\xcf\x11\xe0", "an Excel or Word file", "Save it as CSV or plain text first."),
    (rb"BZh[1-9](?:1AY&SY|\x17rE8P)", "compressed with bzip2 (.bz2)", _UNPACK),
    (rb"\xfd7zXZ\x00", "compressed with xz", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard (.zst)", _UNPACK),
    (rb"\x1f\x8b", "compressed with gzip twice", _UNPACK),
    (rb"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a\x07", "a RAR archive", _UNPACK),
    (rb".{257}ustar[\x00 ]", TAR_ARCHIVE, _UNPACK),
    (rb"%PDF-", "a PDF document", _COPY),
    (rb"\{\\rtf", "a rich text (RTF) document", _COPY),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "Type its terms as text."),
    (rb"SQLite format 3\x00", "an SQLite database", "If it is a cache, name it with --db."),
    (rb"\x93NUMPY", "a NumPy file", "Write it as text with numpy.savetxt(..., fmt='%d')."),
]

LFS_POINTER = "version https://git-lfs.github.com/spec/"


def _signature(head: bytes) -> tuple[str, str]:
    for signature, what, remedy in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            return what, remedy
    return "", ""


def file_sort(head: bytes) -> str:
    """Say what a file is, or nothing if it may be text."""
    return _signature(head)[0]


def why_not_text(head: bytes) -> str:
    r"""Say what a file is and what to do with it, or nothing if it may be text.

    >>> why_not_text(b"%PDF-1.7")
    'it is a PDF document, not text. Copy the terms into a plain text file.'
    """
    what, remedy = _signature(head)
    return f"it is {what}, not text. {remedy}" if what else ""
