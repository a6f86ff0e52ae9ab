"""QuickFIX XML -> a model of fields, groups and messages."""

from .document import DictionaryError
from .model import Dictionary, Field, Group, Member, MessageType, Use, Value
from .reader import read_dictionary

__all__ = [
    "Dictionary",
    "DictionaryError",
    "Field",
    "Group",
    "Member",
    "MessageType",
    "Use",
    "Value",
    "read_dictionary",
]
