"""Results on standard output; faults and progress on standard error."""

import io
import json
import re
import shutil
import sys
import textwrap
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from typing import Self

_FIGURE = re.compile(r"[-+]?\D?\d[\d,.]*(%| \S+)?|")
_WIDEST_CELL = 40
_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_LOG_LINES = 2.0


class UsageError(Exception):
    """The command cannot be carried out as it was given. The text says what to do."""


def accept_any_text() -> None:
    """A stream may be closed, or on Windows have a code page that lacks most letters."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(text: str = "") -> None:
    print(text)


def say_wrapped(text: str, bullet: str = "") -> None:
    """Wrapped only for a terminal, so that in a file each message stays one line to search for."""
    if sys.stdout.isatty():
        width = min(100, shutil.get_terminal_size().columns - 1)
        say(textwrap.fill(bullet + text, width, subsequent_indent=" " * len(bullet)))
    else:
        say(bullet + text)


def tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def print_json(document: Mapping[str, object]) -> None:
    """In ASCII, which reads the same under every encoding."""
    say(json.dumps(document, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns of figures are set to the right. An empty header is left out."""
    body = [[_shortened(str(cell)) for cell in row] for row in rows]
    lines = [list(header), *body] if header else body
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    figures = [all(_FIGURE.fullmatch(row[place]) for row in body) for place in range(len(widths))]
    for line in lines:
        cells = zip(line, widths, figures, strict=True)
        padded = (cell.rjust(width) if right else cell.ljust(width) for cell, width, right in cells)
        say("  ".join(padded).rstrip())


def _shortened(text: str) -> str:
    return text if len(text) <= _WIDEST_CELL else f"{text[: _WIDEST_CELL - 3]}..."


class Status:
    """Progress, from any thread: one line redrawn in a terminal, and a line now and then in a log.

    Work that is done within a second shows none.
    """

    def __init__(self) -> None:
        self._next = time.monotonic() + _QUIET_SECONDS
        self._drawn = 0
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._drawn:
            self._draw("")

    def show(self, text: str) -> None:
        with self._lock:
            if time.monotonic() < self._next:
                return
            if sys.stderr.isatty():
                self._draw(text[: shutil.get_terminal_size().columns - 1])
            else:
                tell(text)
                self._next = time.monotonic() + _SECONDS_BETWEEN_LOG_LINES

    def _draw(self, text: str) -> None:
        print(f"\r{text.ljust(self._drawn)}\r", end="", file=sys.stderr, flush=True)
        self._drawn = len(text)
