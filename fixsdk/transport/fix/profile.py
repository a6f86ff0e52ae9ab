"""What the FIX transport must know of a venue."""

from collections.abc import Mapping
from typing import Protocol

from attrs import frozen

from ...wire.fields import DataTags
from ..errors import Reason


class Logons(Protocol):
    @property
    def masks(self) -> Mapping[bytes, bytes]:
        """The tags of our Logon that no log may show, besides the usual ones, and what is shown in their place."""

    def without_passwords(self, text: bytes) -> bytes: ...

    @property
    def has_password(self) -> bool: ...
    @property
    def has_new_password(self) -> bool: ...

    def complete(self, header: dict[int, str], body: dict[int, str]) -> str:
        """The fields of our Logon that follow `header`, given those that the engine has made."""

    def accepted(self, logon: bytes) -> None: ...
    def reason_for(self, frame: bytes, at_logon: bool) -> Reason:
        """What a Logout, or a Reject of our Logon, means."""

    def blames_credentials(self, refusal: bytes) -> bool:
        """Whether it says so, or would be final even with no password at risk."""


@frozen(kw_only=True)
class Profile:
    """`FixVenue` explains its flags. The last two come from `engine_options`."""

    begin_string: str
    appl_ver_id: str
    timestamp_digits: int
    data_tags: DataTags
    logons: Logons
    takes_rejects: bool
    recovers_by_next_expected: bool
    resends_missed_messages: bool
    drops_on_bad_checksum: bool
    counts_refused_logon: bool
    may_ignore_wrong_password: bool
    max_session_text: int | None
    max_frame_bytes: int
    repeats_resend_requests: bool = False
    checks_latency: bool = False
