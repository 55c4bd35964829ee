"""The merit of a table's absent relative as a new entry, in bits."""

# How readily editors take each sort of relative, by the names of `discover.roles.Part`. The order
# is that of their numbers in the OEIS; the last few are seldom wanted without a further motive.
USUAL = {
    "ROW_SUMS": 0.0,
    "MAIN_DIAGONAL": 0.0,
    "CENTRAL": -0.5,
    "COLUMN": -0.5,
    "ROW": -1.0,
    "ANTIDIAGONAL_SUMS": -1.2,
    "DIAGONAL": -1.5,
    "INVERSE": -3.5,
    "ABSOLUTE_SUMS": -2.5,
    "ALTERNATING_SUMS": -3.0,
    "MIRROR": -3.5,
    "BESIDE_CENTER": -5.0,
    "MIRRORED_SUMS": -5.0,
    "POLYNOMIALS": -5.0,
    "REVERSED_POLYNOMIALS": -6.0,
}
FAME = 0.7  # for each bit of the table's fame
LATER_LINE = 0.3  # for each row, column or diagonal before it
STRAY_LINE = 3.0  # if the line before it is no entry
UNCOUNTED = 1.0  # if the table's name does not say what it counts, so that nor can the relative's
ARITHMETIC = 3.0  # sums across a table of digits, divisors or numerators seldom mean anything
DOUBTFUL_KEYWORDS = frozenset({"base", "dumb", "fini", "frac", "less", "obsc", "uned", "word"})
DOUBTED = 4.0
UNEVEN = 1.0  # the lines of an irregular table are less often entries
UNREAD = 2.0  # if the table's text is not cached, and so may cite the relative
MAY_BE_CITED = 0.5  # for each doubling of the uncached entries that the table cites without a word
SIGNED = 1.0  # if terms cancel, so that they count nothing
SLOW = 2.0  # if terms do not double, as those of most counts do
SPARSE = 4.0  # times the share of zeros in a table
SHORT = 0.7  # for each halving of the terms below what is enough
ENOUGH_TERMS, ENOUGH_CACHED = 20, 10
SAME_TABLE, SAME_PART = 2.5, 0.7  # for each doubling of the earlier candidates that share it
# Tables that have the same name count as one.

FEWEST_CACHED = 5  # terms that rest on no fitted rule: a draft lists only those
FEWEST_TERMS = 10  # in the sweep's list
LEAST_SURPRISE = 20.0  # less than for a composition, as its table is reason enough
SPARE_EQUATIONS = 3  # beyond those that fix a polynomial, before a relative counts as one
