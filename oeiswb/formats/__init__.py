"""Readers and writers of the OEIS's file formats, and of terms as people type them."""
