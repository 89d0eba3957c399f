"""Sheet names that Excel accepts."""

import re
from collections.abc import Iterable
from itertools import count

from planner.tables.text import tidy

_LONGEST = 31
_NOT_ALLOWED = re.compile(r"[\\/?*:\[\]]")


class SheetNames:
    """Hands out names that differ, whatever their letter case, from each other and from `taken`."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = {name.casefold() for name in taken}

    def claim(self, wanted: str) -> str:
        # A plain apostrophe may not end a name, and needs escaping in references to the sheet.
        allowed = tidy(_NOT_ALLOWED.sub(" ", wanted.replace("'", "’"))) or "Sheet"
        endings = (f" ({number})" if number > 1 else "" for number in count(1))
        names = (_cut(allowed, _LONGEST - len(ending)) + ending for ending in endings)
        name = next(name for name in names if name.casefold() not in self._taken)
        self._taken.add(name.casefold())
        return name


def _cut(text: str, length: int) -> str:
    """Excel counts in UTF-16, where an emoji or a rare Chinese character is two."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").rstrip()
