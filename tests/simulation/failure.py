"""What a check raises."""


class Failure(AssertionError):
    """`kind` is the same for every seed that fails in this way."""

    def __init__(self, kind, detail=""):
        super().__init__(f"{kind}: {detail}")
        self.kind = kind


def require(holds, kind, *details):
    if not holds:
        raise Failure(kind, ", ".join(map(str, details)))
