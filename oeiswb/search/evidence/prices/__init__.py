"""The price list: the bits that are asked and charged, and the thresholds, each with its reason.

This file has the judge's. The others in this folder have what terms earn, when a term is called a
typo, how results are ordered, and what the kinds charge for their ansatzes. A limit on effort, such
as the largest order that is tried, stands where it is used. docs/evidence.md works an example.
"""

from oeiswb.search.evidence.prices.terms import MAX_TERM_BITS

# What a result must score.
THRESHOLD = 12.0  # leaves a margin over what shuffled terms reach
SWEEP_THRESHOLD = 16.0  # for results that nobody asked about, found among many thousands
CERTAIN = 2 * THRESHOLD  # for an array whose source is not cached
RUNNER_UP_BITS = 8.0  # how far behind the best a result may be and still be sought for a reader
LONG_AGREEMENT = 20  # terms: on fewer, arrays and patterns of zeros agree by chance
MOST_EARLY_GAPS = 2  # unknown terms among those; a source that leaves more shows only edges

WELL_EXPLAINED_BITS = 30.0  # a recipe that costs no more ends the search for a simpler one
LONG_RECIPE_BITS = 45.0  # for a reader, the last resorts are tried if no recipe costs less

# What a recipe earns on plain terms.
PATTERN_BITS = 30.0  # a recipe that costs no more is as plain as a pattern of zeros
SHORT_TABLE_CELLS = 55  # under ten rows, floors and remainders agree by chance, and pay twice
UNCHANGED_SHARE = 0.7  # fewer terms in common with a source can be coincidence

# What a source costs.
UNCITED_SOURCE = 24.0  # for picking one entry among all, and one that nobody has had a use for
BITS_PER_FAME = 1.3  # taken off, as an entry that many cite is a likely source
CHEAPEST_SOURCE = 5.0  # even the most famous entry is one of a few dozen such
REUSED_SOURCE = 1.0  # for each use of an entry after the first
TIE_BITS_PER_FAME = 0.01  # among the cheapest sources, the more famous still comes first
CITED_FAME = 16.0  # an entry that the target's own name mentions is as likely a source as any
FAME_GAP = 2.0  # an entry is not explained by one that is so much less famous

# How a source is chosen among the entries that fit.
UNCOVERED_BITS = 4.0  # for each wanted term that lies past the entry's last cached one
SURPLUS_BITS = 3.0  # by which the terms shown must outweigh the cost of an obscure entry
NON_TABLE_SURPLUS_BITS = 15.0  # the same, where the target's name speaks of no table
WELL_KNOWN_FAME = 9.0  # such an entry is the likely source even of a few plain terms
STANDARD_FAME = 7.0  # such an entry is preferred to its obscure shifts and multiples
RIVAL_FAME = 6.0  # such an entry may be meant even though it begins like a clear rule
FAMILIAR_FAME = 4.0  # such an entry is a better name than the plain rule that it follows
CLEAR_RULE_TERMS = 6  # a rule that predicts so many terms is no accident

ENDLESS_BITS = 5.0  # a rule for a table's edge or factor never runs out, and an entry does

# What a construction costs, beyond the `cost` of each definition that it calls.
NON_TABLE_BITS = 20.0  # for a table of several sources, where the name speaks of no table
CONSTANT_BITS = 1.5  # for having a factor or a summand at all, beyond its digits
POWER_BITS = 1.5  # for raising a source to a power, or dividing by it
OPTION_BITS = 2.0  # for choosing among a few named options
SYMBOL_BITS = 0.7  # for each name, product, quotient or power in a rule
MAX_NUMBER_BITS = 2 * MAX_TERM_BITS  # a number costs at most the two terms that could fix it
READING = 1.1  # an order costs a little more to read in than to place along, which breaks ties

RUNNING_PRODUCT_BITS = 4.0  # for taking f(1)*f(2)*...*f(n) in place of f(n)

# What a guessed rule costs.
ANSATZ_BITS = 8.0  # for choosing the form of the rule, its order and its degree
WIDE_ANSATZ_BITS = 28.0  # the same, for a choice among millions of formulas
SPARE_TERMS = 3  # terms that it must predict without having been fitted to them

SPARE_EQUATIONS = 6  # cells that a table's rule must get right, beyond one for each unknown
SECOND_TABLE_BITS = 10.0  # for picking a second familiar table among thousands, beyond its text
SERIES_BITS = 14.0  # so that a recurrence comes before the generating functions of its columns
NAMED_TABLE_BITS = 30.0  # so that a recurrence comes before the bare name Stirling2(n,k)
RECURRENCE_BITS = 3.0  # so that a table's closed form comes before a recurrence as short
SAME_ROW_BITS = 5.0  # and a recurrence on the rows above before one along the row
