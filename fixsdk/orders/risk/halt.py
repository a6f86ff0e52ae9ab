"""The two reasons for which only cancels may go out: the kill switch, and winding down."""

from collections.abc import Callable


class Halt:
    """Each client has one, which its sends and its resends obey.

    It takes no lock, so a signal handler may turn it at any moment.
    """

    def __init__(self, shared: "Halt | None" = None) -> None:
        """The kill switch is that of `shared`, if that is given. Each client winds down alone."""
        self._root: Halt = shared or self
        self._is_killed = False
        self._members: list[Halt] = []
        self._root._members.append(self)
        self.is_winding_down = False
        self.was_turned = False
        """Since the journal last had the kill switch, whose word then no longer counts."""
        self.on_turn: Callable[[], None] | None = None

    @property
    def is_on(self) -> bool:
        return self._root._is_killed or self.is_winding_down

    @property
    def kill_switch(self) -> bool:
        return self._root._is_killed

    def turn_kill_switch(self, on: bool) -> None:
        root = self._root
        was_on, root._is_killed = root._is_killed, bool(on)
        for member in (self,) if was_on == bool(on) else tuple(root._members):
            member.was_turned = True
            if on_turn := member.on_turn:
                on_turn()
