"""Guessing: terms in, rules out. Nothing here knows the cache or the prices."""
