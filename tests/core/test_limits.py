"""Limits bound a whole request, and below them output streams."""

import gzip
import json
import os
import subprocess
import sys

import pytest

from oeiswb import InputError, TooLargeError, evaluate, limits


@pytest.mark.parametrize("layout", [[], ["--json"], ["--format", "bfile"], ["--format", "array"]])
def test_too_much_output_is_refused_before_any_is_computed(run, layout):
    result = run("terms", 'formula("n^1000")', "-n", 10_000_000, *layout)
    assert (result.code, result.out, "--max-output" in result.err) == (2, "", True)


@pytest.mark.parametrize("text", ['formula("n^9")', 'recurrence("a(n-1) + n^9", [1])'])
def test_the_limit_on_output_holds_in_the_library(text):
    with limits(output=100_000):
        assert len(evaluate(text).take(2000)) == 2000
        with pytest.raises(InputError, match="100,000 digits in all"):
            evaluate(text).take(50_000)


def test_terms_that_are_remembered_on_the_way_count_too():
    with limits(output=100_000), pytest.raises(TooLargeError, match="digits in all"):
        evaluate('partial_sums(formula("n^9"))')(50_000)


def test_a_sequence_that_ends_early_is_not_refused(run):
    result = run("terms", "A000045", "-n", 10_000_000)
    assert (result.code, result.out.count(",")) == (0, 199)


def test_what_the_estimate_misses_stops_at_the_limit(run):
    rare = 'formula("10^900 if n % 50 == 7 else 1")'
    result = run("terms", rare, "-n", 90_000, "--max-output", 100_000)
    assert (result.code, "--max-output" in result.err) == (0, True)
    assert 100_000 < len(result.out) < 300_000


def test_padding_counts_as_output(run):
    wide = 'formula("10^900 if n == 1 else 1")'
    result = run("terms", wide, "-n", 900, "--format", "triangle", "--max-output", 9000)
    assert (result.code, result.out, "--format list" in result.err) == (2, "", True)


def test_streamed_output_is_the_same_in_every_layout(run):
    command, wanted = ("terms", 'formula("n^2")', "-n", 30_000), [n * n for n in range(1, 30_001)]
    assert run(*command).out == ",".join(map(str, wanted)) + "\n"
    assert run(*command, "--format", "bfile").out.splitlines()[-1] == f"30000 {wanted[-1]}"
    whole = {"recipe": command[1], "terms": list(map(str, wanted)), "stopped": None}
    assert run(*command, "--json").out == json.dumps(whole, indent=1) + "\n"


def test_the_first_terms_come_before_the_last_are_computed(cache):
    hours = ["terms", 'formula("sum(k, k, 1, n)")', "-n", "90000", "--format", "bfile"]
    with subprocess.Popen(
        [sys.executable, "-m", "oeiswb", *hours], stdout=subprocess.PIPE
    ) as child:
        try:
            assert child.stdout.readline() == b"1 1\n"
        finally:
            child.kill()


@pytest.mark.parametrize("verb", ["lookup", "explain", "terms"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_too_much_input_is_refused(run, verb, pack):
    result = run(verb, "--max-input", 1000, stdin=pack(b"1," * 501))
    assert (result.code, "--max-input" in result.err) == (2, True)


def test_a_long_input_is_not_read_to_its_end(run):
    assert run("lookup", stdin=b"1," * 11_000_000).code == 2
    assert sys.stdin.buffer.read(2) == b",1"


@pytest.mark.skipif(os.name != "posix", reason="needs a device")
def test_a_file_without_an_end_is_refused(run):
    result = run("import", "/dev/zero", "--max-unpacked", 3_000_000)
    assert (result.code, "--max-unpacked" in result.err) == (2, True)


def test_a_long_input_is_announced(run):
    result = run("terms", "-n", 2, stdin=",".join(["1" + "0" * 999] * 3000))
    assert (result.code, "3 MB" in result.err) == (0, True)


@pytest.mark.parametrize("verb", ["lookup", "explain"])
def test_a_search_names_the_limit_that_leaves_it_no_terms(run, verb):
    result = run(verb, 'formula("3^20000*5^14000 + n")')
    assert (result.code, "--max-digits" in result.err) == (2, True)
