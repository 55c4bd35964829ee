"""Checking the formula lines of entries against their terms, and mending those that fail."""
