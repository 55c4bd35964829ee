"""What terms can earn: the guesser that measures their surprise, and the patterns that are free."""

MAX_TERM_BITS = 16.0  # large terms are far from independent, so their digits overstate them
SCORED_TERMS = 120  # later terms are checked, but add nothing to a score

# The guesser is a mixture of four, which expect a value, a difference, a second difference or a
# ratio that they have seen.
FIRST_TRUST = (0.4, 0.4, 0.1, 0.1)  # most plain sequences repeat their values or their differences
SWITCH_CHANCE = 0.02  # that another guesser takes over at a term, so that none is lost for good
SAME_RATIO_CHANCE = 0.9  # that the guesser of ratios gives to a geometric progression going on

# Terms that are too plain to tell one rule from another.
FEW_VALUES = 3  # terms with no more distinct values are little but a pattern
CONSTANT_SHARE = 0.85  # terms with one value in this share are nearly constant
FEWEST_ZEROS = 3  # that make a pattern, after which anyone expects the next zero
FEWEST_PATTERN_ROWS = 4  # that show a symmetry or a constant border

# When terms are taken to be an entry.
TELLING_BITS = 40.0  # terms that earn so much identify an entry, however few they are
FEWEST_TO_IDENTIFY = 5  # fewer terms stand somewhere in too many entries
# An entry that ends early must have agreed on so many terms, or on fewer surprising ones. If they
# are not near its start, it takes twice as many.
IDENTIFYING_TERMS = 12
SCALED_TERMS = 8  # on which an entry must agree if it may differ by a factor, which fits any term
TWIN_TERMS = 60  # an entry that has fewer of the target's terms may just begin alike
