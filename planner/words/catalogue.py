"""The translations, read from the gettext files in `catalogues/` when first needed."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from planner.words.languages import CATALOGUES, ENGLISH, base_of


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

    from babel.messages.pofile import read_po

    with (CATALOGUES / f"{language}.po").open("rb") as file:
        messages = read_po(file, locale=language)
    forms = {}
    for message in messages:
        key = message.id if isinstance(message.id, str) else message.id[0]
        texts = (message.string,) if isinstance(message.string, str) else message.string or ("",)
        if key and all(texts) and not message.fuzzy:
            forms[key] = tuple(texts)
    return Catalogue(forms, c2py(messages.plural_expr))
