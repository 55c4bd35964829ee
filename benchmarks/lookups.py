"""Speed and ranking of `lookup`."""

import gzip
import json
import os
import shutil
import sys
import time
from collections import Counter
from pathlib import Path
from random import Random
from statistics import median, quantiles

from benchmarks.harness import NEEDLE, oeiswb, remove, show, timed, typical
from oeiswb import Cache, lookup
from oeiswb.core.anumbers import cited

QUERIES = ("1,1,2,5,14,42,132,429", "89,144,233,377,610,987", "1,2,1,2,3,1,2,3,4,1,2,3,4,5")


def _measure(bench, name, db, plain):
    slowest = max(typical(oeiswb(db, "lookup", query), 7) for query in QUERIES)
    show(f"`lookup`, whole process, {name}", bench.zgreps(slowest))
    grep = typical(["grep", "-cF", NEEDLE, plain], 9, output=bench.work / "count")
    random, times = Random(4), []
    long_enough = [terms for terms in bench.terms.values() if len(terms) >= 8]
    with Cache(db) as cache:
        for terms in random.sample(long_enough, 3000):
            start = random.randrange(len(terms) - 7)
            began = time.perf_counter()
            found = lookup(cache, terms[start : start + 8])
            times.append(time.perf_counter() - began)
            assert found.total
    middle, p99 = median(times), quantiles(times, n=100)[98]
    show(
        f"`lookup`, in process, {name}",
        f"median 1/{grep / middle:.0f} of a grep ({middle * 1e3:.2f} ms), "
        f"p99 {p99 / grep:.2f} greps ({p99 * 1e3:.0f} ms)",
    )


def _oeis_seek(bench):
    program = shutil.which("oeis-seek", path=Path(sys.executable).parent)
    if not program:
        show("`oeis-seek`", "not installed: it is in the extra `bench`")
        return
    env = os.environ | {"XDG_CACHE_HOME": str(bench.work.absolute() / "seek")}
    build = "import sys, pathlib, oeis_seek.index as i; i.build(*map(pathlib.Path, sys.argv[1:]))"
    timed([sys.executable, "-c", build, *map(bench.unpacked, bench.dumps)], env=env)
    slowest = max(typical([program, query], 3, env=env) for query in QUERIES)
    show("`oeis-seek`, whole process, corpus", bench.zgreps(slowest))


def on_the_corpus(bench):
    _measure(bench, "corpus", bench.corpus, bench.unpacked(bench.dumps[0]))
    _oeis_seek(bench)


def _with_bfiles(bench):
    """Continue 1,000 entries to 10,000 terms each, with terms of like size from other entries."""
    folder, random = bench.work / "bfiles", Random(10)
    folder.mkdir(exist_ok=True)
    numbers = list(bench.terms)
    for number in random.sample(numbers, 1000):
        terms = list(bench.terms[number])
        while len(terms) < 10_000:
            terms += [term + random.randrange(3) for term in bench.terms[random.choice(numbers)]]
        lines = (f"{n} {term}\n" for n, term in enumerate(terms[:10_000], 1))
        (folder / f"b{number:06d}.txt").write_text("".join(lines))
    db = bench.copy(bench.corpus, "bfiles.db")
    timed(oeiswb(db, "import", folder))
    return db


def on_larger_caches(bench):
    _measure(bench, "tenfold", bench.tenfold, bench.unpacked(bench.tenfold_dumps[0]))
    db = _with_bfiles(bench)
    _measure(bench, "corpus and 10 million b-file terms", db, bench.unpacked(bench.dumps[0]))
    remove(db)


def ranking(bench):
    """The share of first places for much-cited entries, by two measures of citation."""
    with gzip.open(bench.dumps[1], "rt") as lines:
        in_names = Counter(n for line in lines if line[0] == "A" for n in cited(line[8:]))
    with (bench.data / "oeis" / "records.jsonl").open() as lines:
        records = [json.loads(line)["record"] for line in lines]
    in_entries = Counter(n for r in records for n in cited(json.dumps(r)) - {r["number"]})
    with Cache(bench.corpus) as cache:
        for name, counts in (("in names", in_names), ("in 444 full entries", in_entries)):
            famous = [n for n, _ in counts.most_common() if len(bench.terms.get(n, ())) >= 10][:200]
            shares = [
                sum(lookup(cache, bench.terms[n][k : k + 8]).matches[0].number == n for n in famous)
                for k in (0, 2)
            ]
            each = f"{shares[0] / 2}% from term 1, {shares[1] / 2}% from term 3"
            show(f"First place, the 200 most cited {name}", f"{sum(shares) / 4:.1f}% ({each})")
