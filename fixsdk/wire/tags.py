"""The fields of a message that its class has no place for: its header, and tags that the dictionary lacks."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime

from .scalars import parse_timestamp

Pairs = tuple[tuple[int, str], ...]


def _first_of_each(pairs: Pairs) -> dict[int, str]:
    values: dict[int, str] = {}
    for tag, text in pairs:
        values.setdefault(tag, text)
    return values


def as_pairs(fields: Mapping[int, str] | Iterable[tuple[int, str]]) -> Pairs:
    return getattr(fields, "pairs", None) or tuple(fields.items() if isinstance(fields, Mapping) else fields)


class Extra(dict[int, str]):
    """The first value of each tag. A group that the dictionary lacks repeats its tags, and `all` has every value."""

    def __init__(self, fields: Mapping[int, str] | Iterable[tuple[int, str]] = ()) -> None:
        self.pairs = as_pairs(fields)
        """Each tag with its value, in the order of the message."""
        super().__init__(_first_of_each(self.pairs))

    def all(self, tag: int) -> list[str]:
        return [text for each, text in self.pairs if each == tag]


class Header(Mapping[int, str]):
    """A received message's header and trailer by tag, with the usual fields by name."""

    def __init__(self, fields: Mapping[int, str] | Iterable[tuple[int, str]]) -> None:
        self.pairs = as_pairs(fields)
        """Each tag with its value, in the order of the message."""
        self._fields = _first_of_each(self.pairs)

    def all(self, tag: int) -> list[str]:
        """Every value of a tag in a header group, such as the hops. `header[tag]` is the first."""
        return [text for each, text in self.pairs if each == tag]

    def __getitem__(self, tag: int) -> str:
        return self._fields[tag]

    def __iter__(self) -> Iterator[int]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __repr__(self) -> str:
        return f"Header({self._fields if len(self._fields) == len(self.pairs) else list(self.pairs)})"

    @property
    def msg_seq_num(self) -> int | None:
        """MsgSeqNum (34)."""
        text = self.get(34, "")
        return int(text) if text.isascii() and text.isdigit() and len(text) < 20 else None

    @property
    def sender_comp_id(self) -> str | None:
        """SenderCompID (49)."""
        return self.get(49)

    @property
    def target_comp_id(self) -> str | None:
        """TargetCompID (56)."""
        return self.get(56)

    @property
    def on_behalf_of_comp_id(self) -> str | None:
        """OnBehalfOfCompID (115)."""
        return self.get(115)

    @property
    def target_sub_id(self) -> str | None:
        """TargetSubID (57)."""
        return self.get(57)

    @property
    def poss_dup_flag(self) -> bool:
        """PossDupFlag (43): it is a resend under its first sequence number."""
        return self.get(43) == "Y"

    @property
    def poss_resend(self) -> bool:
        """PossResend (97): it may have been sent before under another number."""
        return self.get(97) == "Y"

    @property
    def sending_time(self) -> datetime | None:
        """SendingTime (52)."""
        try:
            return parse_timestamp(self.get(52, ""))
        except ValueError:
            return None
