"""Writing polynomials and sums as a person would: cancelled, factored, without stray 1's."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from flint import fmpz_poly

from oeiswb.core.integers import to_text
from oeiswb.expr.expressions import Number
from oeiswb.recipes.polynomials import polynomial_text


def integers(polynomial: fmpz_poly) -> list[int]:
    """Return the coefficients, the constant first."""
    return [int(c) for c in polynomial.coeffs()]


def power(base: str, exponent: int) -> str:
    """Write a power, or nothing for the exponent 0."""
    return {0: "", 1: base}.get(exponent, f"{base}^{exponent}")


def times(*factors: str) -> str:
    """Write a product of the factors that are not empty."""
    return "*".join(filter(None, factors))


def bracketed(text: str) -> str:
    """Put brackets round a sum, or anything else that cannot stand as a factor.

    >>> bracketed("n + 1"), bracketed("2*(n + 1)")
    ('(n + 1)', '2*(n + 1)')
    """
    return f"({text})" if _has_outside(text, " -") else text


def _has_outside(text: str, characters: str) -> bool:
    """Tell whether one of the characters stands outside all brackets."""
    depth = 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if not depth and character in characters:
            return True
    return False


def over(top: str, bottom: str) -> str:
    """Write a quotient.

    >>> over("n + 1", "2*n"), over("-n", "(n + 1)^2"), over("n", "1")
    ('(n + 1)/(2*n)', '-n/(n + 1)^2', 'n')
    """
    if bottom in ("", "1"):
        return top or "1"
    top = f"({top})" if _has_outside(top, " ") else top or "1"
    return f"{top}/({bottom})" if _has_outside(bottom, " -*/") else f"{top}/{bottom}"


def expanded(coefficients: Sequence[Number], variable: str) -> str:
    """Write a polynomial, given the constant first. Powers of x rise, and other powers fall.

    >>> expanded([1, -1, 3], "x"), expanded([1, -1, 3], "n")
    ('1 - x + 3*x^2', '3*n^2 - n + 1')
    """
    terms = [(power(variable, k), c) for k, c in enumerate(coefficients) if c]
    return polynomial_text(dict(terms if variable == "x" else terms[::-1]))


def factors(polynomial: fmpz_poly, variable: str) -> tuple[int, str]:
    """Split a polynomial into its content and the product of its factors, if that is no longer.

    >>> factors(fmpz_poly([-2, 4, -2]), "x"), factors(fmpz_poly([3]), "n")
    ((-2, '(1 - x)^2'), (3, ''))
    """
    common, parts = polynomial.factor()
    content, texts = int(common), []
    for part, exponent in sorted(parts, key=lambda p: (p[0].degree(), p[0][0] != 0, str(p[0]))):
        if variable == "x" and part[0] < 0:
            part, content = -part, content * (-1) ** exponent
        texts.append(power(bracketed(expanded(integers(part), variable)), exponent))
    if len(parts) < 2:
        return content, times(*texts)
    whole = bracketed(expanded(integers(polynomial // content), variable))
    small = all(part.degree() == 1 for part, _ in parts)
    return content, times(*texts) if small else min(times(*texts), whole, key=len)


def factored(polynomial: fmpz_poly, variable: str) -> str:
    """Write a polynomial as a product.

    >>> factored(fmpz_poly([0, -2, -2]), "n"), factored(fmpz_poly([1, 1]), "n")
    ('-2*n*(n + 1)', 'n + 1')
    """
    content, text = factors(polynomial, variable)
    alone = len(polynomial.factor()[1]) == 1 and text.endswith(")") and abs(content) == 1
    return expanded(integers(polynomial), variable) if alone else polynomial_text({text: content})


def combination(parts: Mapping[str, fmpz_poly], variable: str) -> str:
    """Write a sum of named things, each times a polynomial. The name "" stands for 1.

    >>> combination({"a(n-1)": fmpz_poly([-2, 4]), "": fmpz_poly([-3])}, "n")
    '2*(2*n - 1)*a(n-1) - 3'
    """
    terms: dict[str, Number] = {}
    for name, polynomial in parts.items():
        if name and polynomial:
            content, text = factors(polynomial, variable)
            terms[times(text, name)] = content
        elif polynomial:
            powers = [(power(variable, k), c) for k, c in enumerate(integers(polynomial))]
            terms |= powers if variable == "x" else powers[::-1]
    return polynomial_text(terms)


def without_common_factor(polynomials: Iterable[fmpz_poly]) -> list[fmpz_poly]:
    """Divide polynomials by their greatest common divisor."""
    polynomials, common = list(polynomials), fmpz_poly()
    for polynomial in polynomials:
        common = common.gcd(polynomial)
    return [polynomial // common for polynomial in polynomials]


def number(value: Number) -> str:
    """Write an integer or a fraction."""
    value = Fraction(value)
    return over(to_text(value.numerator), to_text(value.denominator))
