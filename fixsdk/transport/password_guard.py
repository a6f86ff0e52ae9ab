"""Whether a password may go out again after a logon that failed without a word on why. No I/O."""

from attrs import evolve

from .errors import Reason

_UNANSWERED_TRIES = 2
"""Three wrong passwords are enough to lock an account at a strict venue."""


class PasswordGuard:
    """One lives from a client's `start` to its `stop`, across all its addresses."""

    def __init__(self) -> None:
        self._has_worked = False
        self._unanswered = 0
        self.is_known_session = False
        """The state folder has logged on before. Silence then far more often means closed, or still connected."""
        self.may_be_revoked = False
        """It has worked, but has been refused since, and the venue has not said why."""

    def accepted(self, is_changing: bool = False) -> None:
        """A new password is in doubt until it has been the one to log on with."""
        self._has_worked, self._unanswered, self.may_be_revoked = not is_changing, 0, False
        self.is_known_session = False

    def refused(self, reason: Reason) -> Reason:
        """For a refusal that neither blames the password nor clears it."""
        self.may_be_revoked = self._has_worked
        return evolve(reason, final=not self._has_worked)

    def unanswered(self, reason: Reason) -> Reason:
        """For silence from a venue that may treat a wrong password so. It may also be a broken line."""
        self._unanswered += 1
        self.may_be_revoked = self.may_be_revoked or self.is_known_session
        if self._has_worked or self.is_known_session or self._unanswered < _UNANSWERED_TRIES:
            return reason
        text = f"{reason}; the password has not worked yet, and a further try could lock the account"
        return evolve(reason, text=text, final=True)
