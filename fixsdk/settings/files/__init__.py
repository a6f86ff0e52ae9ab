"""TOML and QuickFIX .cfg files -> the keywords of Settings."""

from .cfg import read_quickfix
from .toml import read_toml

__all__ = ["read_quickfix", "read_toml"]
