"""Guessing the rules of tables: cells in, rules in n and k out."""
