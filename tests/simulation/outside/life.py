"""The death of the client's process, which the disk, the sockets and the callback queue all obey."""


class Crash(BaseException):
    """Unwinds the code of a process that has died."""


class Life:
    is_over = False

    def check(self):
        if self.is_over:
            raise Crash

    def end(self):
        self.is_over = True
        raise Crash
