"""A rational g.f. P/Q on any number of terms: Q times their series must be P."""

from typing import Any

from oeiswb.audit.series_readings import MOST_DIFFERENCES, judged
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import Difference, Outcome
from oeiswb.expr.budget import spend
from oeiswb.expr.laurent import Laurent, as_number, divided
from oeiswb.expr.rationals import flint
from oeiswb.expr.tree import Expr, Node

_HIGHEST_DEGREE = 1000
_MOST_BITS = 2000  # of a coefficient


def quotient(expr: Expr, letter: str) -> tuple[Any, Any] | None:
    """Return P and Q, polynomials over the integers, if a tree is P/Q and these are not huge."""
    poly = flint().fmpz_poly
    if not isinstance(expr, Node):
        is_plain = isinstance(expr, int) or expr == letter
        return (poly([0, 1] if expr == letter else [expr]), poly([1])) if is_plain else None
    if expr.op not in ("+", "-", "*", "/", "^", "neg"):
        return None
    parts = [quotient(arg, letter) for arg in expr.args]
    if not (parts[0] and parts[-1]):
        return None
    (p, q), (r, s) = parts[0], parts[-1]
    match expr.op:
        case "neg":
            p = -p
        case "+" | "-":
            r = r if expr.op == "+" else -r
            p, q = (p + r, q) if q == s else (p * s + r * q, q * s)
        case "*":
            p, q = p * r, q * s
        case "/":
            p, q = p * s, q * r
        case _:
            exponent = int(r[0])
            if r.degree() > 0 or s != 1 or _is_huge(p, q, abs(exponent)):
                return None
            p, q = (p**exponent, q**exponent) if exponent >= 0 else (q**-exponent, p**-exponent)
    spend(1, 1 + (p.length() + q.length()) // 50, "a rational function")
    return None if not q or _is_huge(p, q, 1) else (p, q)


def _is_huge(p: Any, q: Any, exponent: int) -> bool:
    degree, bits = max(p.degree(), q.degree()), max(p.height_bits(), q.height_bits())
    return bool(degree * exponent > _HIGHEST_DEGREE or bits * exponent > _MOST_BITS)


def expansion(numerator: Any, denominator: Any, length: int) -> Laurent:
    """Return so many coefficients of P/Q."""
    p, q = (flint().fmpq_poly(part) for part in (numerator, denominator))
    top, bottom = (Laurent(part, 0, part.length() + length) for part in (p, q))
    series = divided(top.cut(top.valuation + length), bottom.cut(bottom.valuation + length))
    assert isinstance(series, Laurent)
    return series


def on_all_terms(subject: Subject, denominator: Any, start: Outcome) -> Outcome:
    """Go on from the first terms, which hold and reach beyond the degrees of P and Q.

    From there on, the coefficients of Q times the series of the terms must be 0.
    """
    poly = flint().fmpz_poly
    lowest = next(m for m in range(denominator.length()) if denominator[m])
    q = denominator.right_shift(lowest)
    skipped = (start.valid_from or 0) - subject.offset
    done, count = skipped + start.compared, len(subject.terms)
    rest = (poly(list(subject.terms)) * q).truncate(count).right_shift(done)
    differences: list[Difference] = []
    while rest and len(differences) < MOST_DIFFERENCES:
        place = next(m for m in range(rest.length()) if rest[m])
        excess = flint().fmpq(rest[place], q[0])
        expected = as_number(subject.terms[done + place] - excess)
        differences.append(Difference(done + place + 1, expected))
        if excess.q != 1:
            break
        rest = (rest - (q * excess.p).left_shift(place)).truncate(count - done)
    outcome = judged(subject, count - skipped, tuple(differences), skipped)
    return outcome._replace(reading=start.reading)
