"""Expressions: one tree, one evaluator, one record for each function, and the printers."""
