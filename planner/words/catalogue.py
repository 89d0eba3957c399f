"""The translations, read from the gettext files in `catalogues/` when first needed.

They are read as they are, so a correction needs no compiling. Babel writes them, and a test holds
this reader to Babel's, which takes twenty times as long.
"""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from planner.words.languages import CATALOGUES, ENGLISH, base_of, known

_ENTRY = re.compile(
    r'^(#,.*fuzzy.*\n(?:#.*\n)*)?msgid "(.*)"\n(?:msgid_plural .*\n)?((?:msgstr.*\n)+)', re.M
)
_FORM = re.compile(r'"(.*)"')


@dataclass(frozen=True, slots=True)
class Catalogue:
    """`forms` has each message's translations, and `form_for` picks one by a count."""

    forms: dict[str, tuple[str, ...]]
    form_for: Callable[[int], int]


def translation(language: str, message: str) -> str:
    """A message that the catalogue lacks stays English."""
    if language == ENGLISH:
        return message
    return catalogue(base_of(language)).forms.get(message, (message,))[0]


def translations(message: str) -> list[str]:
    """In every language but English."""
    return [translation(language, message) for language in known() if language != ENGLISH]


def plural_translation(language: str, one: str, many: str, count: float) -> str:
    if language != ENGLISH:
        found = catalogue(base_of(language))
        if forms := found.forms.get(one):
            # gettext counts in whole numbers: 1.5 is singular only where 0 is, as in French.
            whole = int(count) if count == int(count) else 0 if count < 2 else 2
            return forms[min(found.form_for(whole), len(forms) - 1)]
    return one if count == 1 else many


@cache
def catalogue(language: str) -> Catalogue:
    from gettext import c2py

    text = (CATALOGUES / f"{language}.po").read_text(encoding="utf-8-sig")
    forms = {}
    for is_fuzzy, message, lines in _ENTRY.findall(text.replace('"\n"', "") + "\n"):
        texts = tuple(map(_unescaped, _FORM.findall(lines)))
        if message and all(texts) and not is_fuzzy:
            forms[_unescaped(message)] = texts
    rule = re.search(r"plural=([^;\\]+)", text)
    return Catalogue(forms, c2py(rule[1] if rule else "n != 1"))


def _unescaped(text: str) -> str:
    return str(json.loads(f'"{text}"', strict=False)) if "\\" in text else text
