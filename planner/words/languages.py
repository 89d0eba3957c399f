"""Which languages there are, and which one is being spoken.

A language is a tag such as "fr", or "es-MX", whose region decides how numbers are written.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache, wraps
from pathlib import Path
from typing import TYPE_CHECKING, ParamSpec, TypeVar

if TYPE_CHECKING:
    from babel import Locale

P = ParamSpec("P")
R = TypeVar("R")
ENGLISH = "en"
# The dashboard's language for a visitor who has chosen none, in place of the browser's.
LANGUAGE_VARIABLE = "SUPPLY_PLANNER_LANGUAGE"
CATALOGUES = Path(__file__).with_name("catalogues")

_spoken: ContextVar[str | None] = ContextVar("language", default=None)
_by_default: Callable[[], str | None] | None = None


class UnknownLanguageError(ValueError):
    def __init__(self, name: str) -> None:
        super().__init__(f'There is no language "{name}". Use one of: {", ".join(known())}.')


@cache
def known() -> tuple[str, ...]:
    return (ENGLISH, *sorted(path.stem for path in CATALOGUES.glob("*.po")))


def current() -> str:
    return _spoken.get() or (_by_default and _by_default()) or ENGLISH


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Holds in this thread only: give a new thread's work the language again."""
    token = _spoken.set(tag_of(language))
    try:
        yield
    finally:
        _spoken.reset(token)


def in_english(function: Callable[P, R]) -> Callable[P, R]:
    """For work whose result is data, and so must not depend on who asked for it."""

    @wraps(function)
    def run(*arguments: P.args, **options: P.kwargs) -> R:
        with speaking(ENGLISH):
            return function(*arguments, **options)

    return run


def by_default(language: Callable[[], str | None]) -> None:
    """What to ask outside `speaking`. A server says here who is visiting."""
    global _by_default
    _by_default = language


@lru_cache(maxsize=256)
def tag_of(name: str) -> str:
    """The tag for "FR", "fr_CA.UTF-8", "French" or "Français"."""
    base, _, rest = name.strip().partition(".")[0].replace("_", "-").lower().partition("-")
    if base == ENGLISH:
        return ENGLISH
    if base in known():
        from babel.localedata import exists

        region = rest.rpartition("-")[2].upper()
        return f"{base}-{region}" if region.isalnum() and exists(f"{base}_{region}") else base
    for language in known():
        names = (locale(each).languages.get(language, "") for each in known())
        if _folded(name) in map(_folded, names):
            return language
    raise UnknownLanguageError(name)


def own_name(language: str) -> str:
    """As its speakers call it. A catalogue's header has it, so that Babel need not be loaded."""
    if language == ENGLISH:
        return "English"
    with (CATALOGUES / f"{language}.po").open(encoding="utf-8") as lines:
        header = next((line for line in lines if line.startswith('"Language-Team:')), "")
    return header.partition(":")[2].partition("\\n")[0].strip() or language


def base_of(tag: str) -> str:
    return tag.partition("-")[0]


@cache
def locale(tag: str) -> "Locale":
    """English sentences never ask for this, as Babel takes a twentieth of a second to load."""
    from babel import Locale

    return Locale.parse(tag, sep="-")


def _folded(name: str) -> bytes:
    from unicodedata import normalize

    return normalize("NFKD", name.strip().lower()).encode("ascii", "ignore") or name.encode()
