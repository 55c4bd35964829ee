"""Small archives in the layout of oeisdata, written by the standard library."""

import gzip
import io
import tarfile
import zipfile

N = 900001
POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:0a\nsize 12\n"


def seq_name(number):
    return f"seq/A{number // 1000:03d}/A{number:06d}.seq"


def seq_file(number, comment="A comment."):
    terms = ",".join(str(number % 1000 + n**3) for n in range(10))
    fields = {"I": "", "S": terms, "N": f"Entry {number}.", "C": comment, "K": "nonn", "O": "3,2"}
    return "".join(f"%{tag} A{number:06d} {text}\n" for tag, text in fields.items()).encode()


def oeisdata(count=3):
    """Return the files of an export, by their paths."""
    files = {seq_name(number): seq_file(number) for number in range(N, N + count)}
    return files | {"time.txt": b"2026-09-01T00:00:00-04:00\n"}


def tar(files, top="oeisdata-main/", format=tarfile.PAX_FORMAT):
    out = io.BytesIO()
    comment = {"comment": "0a1b"}  # git puts the commit here
    with tarfile.open(fileobj=out, mode="w", format=format, pax_headers=comment) as archive:
        for name, data in files.items():
            member = tarfile.TarInfo(top + name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return out.getvalue()


def tar_gz(files, top="oeisdata-main/"):
    return gzip.compress(tar(files, top), mtime=0)


def zipped(files, top="oeisdata-main/", compression=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", compression) as archive:
        for name, data in files.items():
            archive.writestr(top + name, data)
    return out.getvalue()


def header_of(data, number):
    """Return where an entry's header starts in a tar archive."""
    return data.index(seq_name(number).encode()) // 512 * 512
