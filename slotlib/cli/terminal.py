"""Talking to a terminal that may be closed, or may not know every character."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any


def printable(text: object) -> str:
    """A file's own text must not steer the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def say(message: object) -> None:
    print(f"slotlib: {printable(message)}", file=sys.stderr)


def files(count: int) -> str:
    return "1 file" if count == 1 else f"{count} files"


def print_summary(lines: list[tuple[str, str]]) -> None:
    width = max(10, *(len(title) for title, _ in lines))
    for title, text in lines:
        print(f"{title:<{width}} {printable(text)}")


class _Forgiving:
    """A stream that never fails: a message that cannot be shown does not undo the work."""

    def __init__(self, stream: Any) -> None:
        self.stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)

    def write(self, text: str) -> int:
        encoding = getattr(self.stream, "encoding", None) or "utf-8"
        if self.stream is not None:
            try:
                self.stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
                self.stream.flush()
            except OSError:  # lead it nowhere, or Python would fail on it again when it exits
                with suppress(OSError), open(os.devnull, "w") as nowhere:
                    os.dup2(nowhere.fileno(), self.stream.fileno())
        return len(text)

    def flush(self) -> None:
        """`write` has done that."""


@contextmanager
def forgiving_output() -> Iterator[None]:
    with redirect_stdout(_Forgiving(sys.stdout)), redirect_stderr(_Forgiving(sys.stderr)):
        yield


@contextmanager
def signals_interrupt() -> Iterator[None]:
    """A plain kill, or a terminal that closes, then tidies up as Ctrl-C does."""
    caught = []
    if threading.current_thread() is threading.main_thread():  # no other may set a handler
        for name in "SIGTERM", "SIGHUP":
            number = getattr(signal, name, None)  # Windows has no SIGHUP
            if number and signal.getsignal(number) != signal.SIG_IGN:  # as it is under nohup
                caught.append(number)

    def interrupt(*frame: object) -> None:
        for number in caught:  # a second signal must not cut the tidying short
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    before = {number: signal.signal(number, interrupt) for number in caught}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
