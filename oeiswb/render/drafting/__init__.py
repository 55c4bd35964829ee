"""The parts of a draft: its terms, its wording, its entry, and its stand-alone program.

Formulas and programs both start from the `symbols` of the catalogue, as Python syntax trees.
The trees are rewritten and printed, and never executed.
"""
