"""`sync --full`, against a server on loopback that redirects and states no length."""

import gzip

import pytest
from archives import N, header_of, oeisdata, seq_file, seq_name, tar, tar_gz, zipped
from consistency import assert_consistent, contents
from server import ARCHIVE, HTML, MOVED, Answer, serving

from oeiswb import Progress, sync
from oeiswb.remote import client

PLAIN, PACKED = tar(oeisdata()), tar_gz(oeisdata())


@pytest.fixture
def site(monkeypatch):
    monkeypatch.setattr(client, "sleep", lambda _: None)
    with serving(monkeypatch) as running:
        running.add_dumps({N: [1, 2, 9], N + 7: [5, 6, 7]})
        running.add_archive(PACKED)
        yield running


def test_the_dumps_and_then_the_archive(run, cache, site):
    result = run("sync", "--full", "--json")
    assert site.asked() == [("/stripped.gz", 200), ("/names.gz", 200), (ARCHIVE, 302), (MOVED, 200)]
    assert (result.code, result.json["added"]) == (0, 4)
    assert result.json["full"] == {
        "size": len(PACKED),
        "dated": "2026-09-01",
        "counts": {"entries": 3, "other_files": 1},
        "revised": 3,
    }
    assert "does not state its size" in result.err
    assert (cache.entry(N).offset, len(cache.entry(N).terms)) == (3, 10)
    assert_consistent(cache.path)


def test_a_plain_sync_leaves_the_archive_alone(run, site):
    assert run("sync").code == 0
    assert len(site.asked()) == 2
    assert "sync --full" in run("status").out


def test_a_second_run_asks_conditionally_and_stores_what_changed(run, cache, site):
    run("sync", "--full")
    assert "oeisdata: unchanged" in run("sync", "--full").out
    assert site.asked()[-1] == (MOVED, 304)
    assert "No full entry has changed" in run("sync", "--full", "--refresh").out
    site.add_archive(tar_gz(oeisdata() | {seq_name(N): seq_file(N, "New.")}))
    assert "new or changed: 1. Unchanged: 2." in run("sync", "--full").out
    assert cache.entry(N).text.comments == ("New.",)


@pytest.mark.parametrize(
    "answer",
    [
        Answer(PACKED, framing="chunked"),
        Answer(zipped(oeisdata())),
        Answer(gzip.compress(PACKED), headers={"Content-Encoding": "gzip"}),
    ],
)
def test_other_ways_to_send_it_and_another_try_after_a_cut(cache, site, answer):
    class Sizes(Progress):
        def downloaded(self, task, done, total):
            self.last = done

    site.faults[MOVED] = [Answer(PACKED, framing="none", sent=len(PACKED) - 8), answer]
    assert sync(cache, full=True, progress=(sizes := Sizes())).full.revised == 3
    assert sizes.last == len(answer.body)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (Answer(PACKED, sent=200), "cut short"),
        (Answer(PACKED, framing="chunked", sent=200), "cut short"),
        (Answer(PACKED, framing="none", sent=30), "cut short"),
        (Answer(PACKED, framing="none", sent=len(PACKED) - 8), "cut short"),
        (Answer(PLAIN, framing="none", sent=header_of(PLAIN, N + 2)), "cut short"),
        (Answer(), "empty"),
        (Answer(HTML), "an HTML page, not an archive"),
        (Answer(b"You are crawling too fast."), "throttle"),
        (Answer(HTML, 404), "OEISWB_DATA_URL"),
        (Answer(tar_gz(oeisdata() | {"zeros": bytes(10**6)})), "--max-unpacked"),
        (Answer(bytes(10**5), framing="none"), "--max-unpacked"),
    ],
)
def test_a_bad_download_changes_nothing(run, cache, site, answer, words):
    run("sync")
    before = contents(cache.path)
    site.faults[MOVED] = [answer] * 4
    result = run("sync", "--full", "--max-unpacked", 5000)
    assert result.code == 3
    assert words in " ".join(result.err.split()).rpartition("Error:")[2]
    assert contents(cache.path) == before


def test_a_damaged_member_is_an_error_each_time_and_the_rest_is_stored(run, cache, site):
    site.add_archive(tar_gz(oeisdata() | {seq_name(N + 1): HTML}))
    for _ in range(2):
        result = run("sync", "--full")
        assert result.code == 3
        assert "A900002.seq" in result.err
    assert cache.entry(N + 2).text


def test_a_bad_address_is_refused_before_any_request(run, site, monkeypatch):
    monkeypatch.setenv("OEISWB_DATA_URL", "oeisdata.tar.gz")
    result = run("sync", "--full")
    assert (result.code, site.asked()) == (2, [])
    assert "OEISWB_DATA_URL" in result.err
