"""Fixed-width messages."""

from .codec import FixedWidthCodec as FixedWidthCodec
