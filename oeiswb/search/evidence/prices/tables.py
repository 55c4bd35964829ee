"""The bits that the kinds for tables charge and ask, beyond what the judge does."""

# Naming an edge or a factor.
HEAD_TERM_BITS = 2.0  # for the test "n == 0" of each first term that a rule leaves out
SIGN_BITS = 2.0  # for choosing among an entry's signs: alternating, opposite, or both
PLAIN_LINE_BITS = 14.0  # no entry is sought if a rule costs less, since few entries are cheaper
EDGE_RECURRENCE_SHARE = 0.5  # of its bits: a reader prefers a rule in T to one more source

# The length of a recurrence that is not yet written out. These must not overestimate.
MONOMIAL_BITS = 1.4  # a name and a product sign
EDGE_BITS = 4.0  # the test "k == 0" and a small constant

ALL_ONES_BITS = 2.7  # for a matrix product with the triangle of ones, whose 1 is not written
FACTORED_BITS = 2.0  # a factored polynomial reads better, so it may cost this much more
PLAIN_VIEW_BITS = 8.0  # after a dearer view, a large recurrence would cost more than it could earn
SHORT_PRODUCT_BITS = 14.0  # a product seldom beats a closed form that costs no more

# Tracing a sequence to a line of a table.
LINE_RIVAL_FAME = 0.5  # by which another entry with the same terms must be better known to claim it
# Cut in the wrong places, a table has short lines of small terms, which many entries begin with.
GUESSED_ROWS_TERMS = 9
