"""Misprints that are planted in true lines, and real wrong terms: what the audit makes of them."""

import csv
import random
import time
from dataclasses import replace

from benchmarks.harness import show
from oeiswb import Cache
from oeiswb.audit.blame import wrong_terms
from oeiswb.audit.checking import check_line
from oeiswb.audit.repairs import repair
from oeiswb.audit.subject import subject_of
from oeiswb.cache.texts import full_entries
from oeiswb.core.anumbers import anumber
from oeiswb.statements.tokens import NUMBER, tokens_of

LINES = 200
_LAST_ENTRY = 350_000


def _misprinted(line, chance):
    """Change one digit of one number, wherever it stands: in a range or an initial value too."""
    numbers = [token for token in tokens_of(line.body) if token.sort == NUMBER]
    places = [token.start + m for token in numbers for m in range(len(token.text))]
    if not places:
        return None
    place = chance.choice(places)
    digit = chance.choice([digit for digit in "0123456789" if digit != line.body[place]])
    body = line.body[:place] + digit + line.body[place + 1 :]
    text = line.with_body(body)
    return text and replace(line, text=text, body=body)


def planted(cache, parity, count=LINES):
    """Yield random entries, each with one of its true lines, as it is and with a misprint."""
    chance = random.Random(21)
    numbers = chance.sample(range(parity, _LAST_ENTRY, 2), 40 * count)
    entries = [entry.number for entry in full_entries(cache, numbers) if entry.text.formulas]
    chance.shuffle(entries)
    for number in entries:
        subject = subject_of(cache, number)
        line = chance.choice([line for line in subject.lines if line.number])
        if check_line(subject, line).status == "holds" and (wrong := _misprinted(line, chance)):
            yield subject, line, wrong
            if not (count := count - 1):
                return


def changed_digits(bench, parity=1):
    lines = failing = holding = repaired = restored = sure = sure_restored = seconds = 0
    with Cache(bench.full) as cache:
        for subject, line, wrong in planted(cache, parity):
            outcome = check_line(subject, wrong)
            start = time.process_time()
            found = repair(subject, wrong, outcome)
            seconds += time.process_time() - start
            lines += 1
            failing += outcome.status == "fails"
            holding += outcome.status == "holds"
            if found:
                repaired += 1
                restored += found.line == line.text
                sure += found.sure
                sure_restored += found.sure and found.line == line.text
            if bench.verbose and not (found and found.line == line.text):
                print(anumber(subject.number), outcome.status, outcome.cause or "", found)
                print(f"  {line.body}\n  {wrong.body}")
    show(f"Of {lines} true lines with a digit changed: fail; still hold", f"{failing}; {holding}")
    show("Get a repair that holds; the line as it was", f"{repaired}; {restored}")
    show("Get a sure repair; the line as it was", f"{sure}; {sure_restored}")
    show("CPU time of a search for a repair", f"{1000 * seconds / failing:.0f} ms")


def real_wrong_terms(bench):
    """Put each entry's text to the terms that it once had."""
    with (bench.data / "oeis" / "wrong-terms.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    right, otherwise = [], []
    with Cache(bench.full) as cache:
        for row in rows:
            old = list(map(int, row["old_terms"].split(",")))
            subject = subject_of(cache, row["entry"]).with_terms(old)
            checked = [(line, check_line(subject, line)) for line in subject.lines]
            blamed = {term.position: term.should_be for term in wrong_terms(subject, checked)}
            if blamed.get(int(row["position"])) == int(row["has_now"]):
                right.append(subject.number)
                continue
            otherwise += [subject.number] * bool(blamed)
            if bench.verbose:
                print(row["entry"], row["position"], blamed, *(o.status for _, o in checked))
    odd = sum(int(row["entry"][1:]) % 2 for row in rows)
    show(f"Of {len(rows)} real wrong terms, blamed with the right value", len(right))
    show(f"Of the {odd} in odd entries", sum(number % 2 for number in right))
    show("Entries in which another term or value is named", len(otherwise))
