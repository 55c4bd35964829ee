"""Rules as objects on FLINT: recurrences, equations for series, and hypergeometric terms."""
