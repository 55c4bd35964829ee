"""Recipes: lines of text that name derived sequences. Parsed, printed and evaluated here."""
