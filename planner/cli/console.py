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
from typing import TYPE_CHECKING, Self

from planner.words import shown

if TYPE_CHECKING:
    from rich.live import Live

_FIGURE = re.compile(r"[-+]?\D?\d[\d,.\xa0]*(%|[ \xa0]\S+)?|")
_WIDEST_CELL, _WIDEST_LOG_LINE = 40, 1000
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
    say(table(header, rows))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Columns of figures are set to the right. An empty header is left out."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    # As `Text`, users' brackets and colons are not taken for Rich's markup.
    body = [
        [Text(_shortened(shown(cell) if isinstance(cell, str) else str(cell))) for cell in row]
        for row in rows
    ]
    laid_out = Table(box=None, pad_edge=False, show_header=bool(header))
    for place in range(len(header) or len(body[0])):
        is_figure = all(_FIGURE.fullmatch(row[place].plain) for row in body)
        laid_out.add_column(
            Text(header[place] if header else ""),
            justify="right" if is_figure else "left",
            no_wrap=is_figure,
            overflow="fold",
        )
    for row in body:
        laid_out.add_row(*row)
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else _WIDEST_LOG_LINE
    Console(file=(text := io.StringIO()), width=width, color_system=None).print(laid_out)
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())


def _shortened(text: str) -> str:
    return text if len(text) <= _WIDEST_CELL else f"{text[: _WIDEST_CELL - 3]}..."


class Status:
    """Progress, from any thread: one line redrawn in a terminal, and a line now and then in a log.

    Work that is done within a second shows none.
    """

    def __init__(self) -> None:
        self._next = time.monotonic() + _QUIET_SECONDS
        self._live: Live | None = None
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._live is not None:
            self._live.stop()

    def show(self, text: str) -> None:
        with self._lock:
            if time.monotonic() < self._next:
                return
            if sys.stderr.isatty():
                self._draw(text)
            else:
                tell(text)
                self._next = time.monotonic() + _SECONDS_BETWEEN_LOG_LINES

    def _draw(self, text: str) -> None:
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        if self._live is None:
            screen = Console(stderr=True)
            self._live = Live(None, console=screen, transient=True, redirect_stdout=False)
            self._live.start()
        self._live.update(Text(text, no_wrap=True, overflow="crop"))
