"""Bytes <-> messages, tag-value and fixed-width. No I/O."""
