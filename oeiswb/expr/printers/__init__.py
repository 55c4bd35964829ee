"""Printers: each writes a tree in one notation, and changes nothing of its meaning."""
