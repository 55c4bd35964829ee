"""What the wording of an entry's name says. No other file keeps a list of such words."""

import re

from oeiswb.entries.shape import Direction


def _words(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.IGNORECASE)


_MENTIONS_A_TABLE = _words(
    r"triang(?:le|ular array)|\b(?:array|table|matri[xc]\w*)\b|read by|antidiag",
    r"[TA]\([nim], ?[a-z]\)",
)
_READ_AS_TABLE = _words(
    r"read by|by (?:rows|columns|(?:\S+ )?anti-?diag)|^[TA]\([nim], ?[jkmn]\) ?[=:]"
)
_UNEVEN = _words(r"\birregular|^tetrangle|^(?:\w+ ){0,2}partition (?:number )?array")
_BY_ROWS = _words(r"^(?:\S+ ){0,3}?triang|by rows")
_IMPLIES_A_SQUARE = _words(
    r"^T\(n, ?k\) ?(?:=|is).*(?:\bn|\(n ?\+ ?\d\)) ?X ?\(?k", r"\(0, ?0\), ?\([01], ?[01]\)"
)
_AUTOMATON = _words(r"\bstates of .{0,20}cellular automaton .{0,20}\brule\b")
_MAY_BE_A_TABLE = _words(
    r"^(?:\w+[ -]){0,3}?(?:triang(?:le|ular array)|array|table|matrix)\b",
    r"anti-?diag|[TA]\([nim], ?[a-z]\)",
)
_NAMES_A_TRIANGLE = re.compile(r"^(?:Number t|T)riangle\b|read by (?:rows|\w* ?anti-?diagonals)")
_NAMES_A_LINE = _words(
    r"^.{0,40}?(?:sums?|column(?: \d+)?|diagonal|terms|row \d+) (?:of|in) |^a\(n\) ?= ?Sum"
)
_IS_A_LINE = _words(
    r"^(?:the )?(?:\w+ )?(?:(?:row|column|(?:anti-?)?diagonal) sums|main diagonal|central terms"
    r"|column(?: k ?=)? ?\d*|row(?: n ?=)? ?\d+) (?:of|in|for) "
)
_SQUARE = _words(
    r"anti-?diag|(?:square|rectangular) (?:array|table|matrix)|^array\b.{0,20} by diagonals"
)
_UPWARDS = _words(
    r"upward|\b(?:ascending|rising|up)[ -](?:anti|diag)|diagonals,? (?:up|rising|ascending)\b",
    r"\(0, ?0\), ?\(1, ?0\), ?\(0, ?1\)|\(1, ?1\), ?\D?\(2, ?1\), ?\D?\(1, ?2\)",
)
_DOWNWARDS = _words(
    r"downward|\b(?:descending|falling|down)[ -](?:anti|diag)",
    r"diagonals,? (?:down|falling|descending)\b",
    r"\(0, ?0\), ?\(0, ?1\), ?\(1, ?0\)|\(1, ?1\), ?\D?\(1, ?2\), ?\D?\(2, ?1\)",
)

_STATES_A_RULE = _words(r"^(?:a\(n\) =|Expansion of|Period|Powers of|Multiples of)|repeat")
_HAS_A_TWIST = _words(r"inverse of|cyclotomic|floor|ceiling|round|mod\b")
_ROUNDS = _words(r"floor|ceiling|round|nearest|beatty|sqrt|decimal exp|positions of")
_ARITHMETIC = _words(
    r"floor|ceiling|round|\[\]|nearest|beatty|digit|\bbase\b|binary|decimal|prime|divis|divid",
    r"factor\b|numerator|denominator|gcd|lcm|smallest|least|largest|greatest|m(?:ax|in)im|\bmod",
    r"morphism|numbers (?:\w |that |whose |which |with )|positions of|complement",
    r"\b(?:phi|sigma|tau)\(",
)
_GIVES_A_FORMULA = _words(
    r"=|\^|!|\*|expansion of|g\.f\.|generating function|recurrence|binomial\(|\bC\(|floor\(",
    r"riordan|\bperiod|\brepeat|congruent to|multiples of|powers of|convolution|transform|pisot",
    r"table of|gonal\b|continued fraction|coefficients? (?:of|in)|\bA\d{6}",
)
_NAMES_A_MIRROR = _words(r"mirror|revers|reflect|transpos|creasing|scending|falling|rising")
_IMPLIES_A_TRIANGLE = _words(r"triang(?:le|ular)|riordan|convolution matrix")
_COUNTS = _words(r"\bnumber of\b")


def mentions_a_table(name: str) -> bool:
    """Tell whether a name speaks of any table, which need not be the entry itself."""
    return bool(_MENTIONS_A_TABLE.search(name))


def is_named_triangle(name: str) -> bool:
    """Tell whether a name leaves no doubt of a table, even if its terms never fall."""
    return bool(_NAMES_A_TRIANGLE.search(name))


def names_a_line(name: str) -> bool:
    """Tell a name such as "Row sums of triangle A008292".

    >>> [names_a_line(name) for name in ("Column 1 of A104505", "Triangle of sums of two primes")]
    [True, False]
    """
    return bool(_IS_A_LINE.match(name) or _NAMES_A_LINE.match(name)) and not names_a_table(name)


def names_a_table(name: str) -> bool:
    """Tell whether a name plainly says that the entry itself is a table."""
    is_table = is_named_triangle(name) or _READ_AS_TABLE.search(name)
    return bool(is_table) and not _IS_A_LINE.match(name)


def suggests_a_table(name: str) -> bool:
    """Tell whether a name could be that of a table, if the terms bear it out."""
    return bool(_MAY_BE_A_TABLE.search(name)) and not names_a_line(name)


def names_a_square(name: str) -> bool:
    """Tell whether a table's name speaks of a square array."""
    if not _SQUARE.search(name) or "riangle" in name[:12]:
        return False
    return "diag" in name.lower() or not _BY_ROWS.search(name)


def implies_a_square(name: str) -> bool:
    """Tell a table that counts n X k objects, or lists its cells as (0,0), (0,1), (1,0), ..."""
    return bool(_IMPLIES_A_SQUARE.search(name))


def lists_automaton_states(name: str) -> bool:
    """Tell the states of an elementary cellular automaton, which grow by a cell at either end."""
    return bool(_AUTOMATON.search(name))


def implies_a_triangle(text: str) -> bool:
    """Tell whether a table's name, or a line of its text, treats it as a triangle."""
    return names_rows(text) or bool(_IMPLIES_A_TRIANGLE.search(text))


def names_rows(name: str) -> bool:
    """Tell whether a table's name speaks of a triangle, or of reading by rows."""
    return bool(_BY_ROWS.search(name))


def names_uneven_rows(name: str) -> bool:
    """Tell whether a table's name says that its rows do not have 1, 2, 3, ... terms."""
    return bool(_UNEVEN.search(name))


def named_direction(name: str) -> Direction | None:
    """Return the direction in which an array's name says that its antidiagonals are read."""
    return "upwards" if _UPWARDS.search(name) else "downwards" if _DOWNWARDS.search(name) else None


def states_a_plain_rule(name: str) -> bool:
    """Tell a name such as "Powers of 3", whose rule holds for ever as it does at the start."""
    return bool(_STATES_A_RULE.search(name)) and not _HAS_A_TWIST.search(name)


def rounds(name: str) -> bool:
    """Tell whether terms come of rounding, so that they may follow a false rule for long."""
    return bool(_ROUNDS.search(name))


def is_arithmetic(name: str) -> bool:
    """Tell whether terms come of digits, divisors, rounding or a search, and so have exceptions."""
    return bool(_ARITHMETIC.search(name))


def gives_a_formula(name: str) -> bool:
    """Tell whether a name is itself a formula, in symbols or in words."""
    return bool(_GIVES_A_FORMULA.search(name))


def names_a_mirror(name: str) -> bool:
    """Tell whether a name speaks of reversed rows, or of the order of reading."""
    return bool(_NAMES_A_MIRROR.search(name))


def counts(name: str) -> bool:
    """Tell whether the terms count something."""
    return bool(_COUNTS.search(name))


_FORMULA_BEGINS = re.compile(
    r"(?:^|(?<=[:;.,] )|(?<=riangle )|(?<=rray )|(?<=able )|(?<= by ))"
    r"(?:[a-zA-Z]\([a-z0-9, ]{1,6}\) ?=|"
    r"^Decimal expansion of|(?i:expansion of|(?:[eo]\.)?g\.f\b))"
)
_TITLE = re.compile(r"[^=<>]*[a-z]{2}[^=<>]*[:.] |(?i:[a-z ]*(?:triangle|array|table)[a-z ]*,? )")
# As in "4^n*(3*n)!/n!" or "Denominator of sigma(n)/n": it has n, and every word is a function's.
_BARE_FORMULA = re.compile(
    r"(?=.*(?<![A-Za-z])n\b)(?:(?:Numerator|Denominator) of |Coefficient of x\^\S+ in )?"
    r"(?:[A-Za-z]\w*+(?=[(_{])|mod|Pi|[a-z](?![a-z])|[^A-Za-z])++"
)
_DEFINES = re.compile(
    r"(?i)(?:triang|(?:square )?array|table|sequence)(?:(?!sum|diagonal of|column)[^=]|[<>]=)* "
    r"(?:defined|given) by:? "
)
_MAY_BE_A_PHRASE = re.compile(r"^.{0,80}(?:A\d{6}|Riordan array|transform of)|^Triangle whose \(")
_ABOUT_ANOTHER = _words(
    r"\b(?:numerators?|denominators?|primes|numbers? [a-z] |such that|where|of the form|if|let"
    r"|sums?|diagonals? of|column|indices|values|digits|expansion|transform|define[ds]?)\b"
)


def formula_in(name: str) -> tuple[int, int]:
    """Return where the formula of a name begins and ends. Only a title may stand before it.

    >>> formula_in("The squares: a(n) = n^2."), formula_in("Primes of the form: a(n) = n^2 + 1.")
    ((13, 24), (0, 0))
    """
    if not (found := _FORMULA_BEGINS.search(name)):
        return 0, len(name) if _MAY_BE_A_PHRASE.search(name) or _BARE_FORMULA.fullmatch(name) else 0
    title = name[: found.start()]
    is_title = _TITLE.fullmatch(title) and not _ABOUT_ANOTHER.search(title)
    if title and not (is_title or _DEFINES.fullmatch(title)):
        return 0, len(name) if _MAY_BE_A_PHRASE.search(name) else 0
    return found.start(), len(name)
