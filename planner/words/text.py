"""A str that remembers how it was made, so that it can be said again in another language."""

from collections.abc import Callable
from datetime import date
from numbers import Integral, Real
from typing import Any, TypeVar

from planner.words.languages import ENGLISH, current

Form = Callable[..., str]
F = TypeVar("F", bound=Form)
_FORMS: dict[str, Form] = {}


class Text(str):
    """Its value is in the language that was current when it was made.

    Whatever str itself makes of it, by `+`, `join` or an f-string, stays in that language.
    """

    form: str
    parts: tuple[Any, ...]
    language: str

    def __reduce__(self) -> tuple[Any, ...]:
        return _made, (self.form, self.parts, self.language)

    def __deepcopy__(self, memo: object) -> "Text":
        return self


def form(write: F) -> F:
    """Registers a way to write text from a language and parts. Saved plans hold its name."""
    _FORMS[write.__name__.lstrip("_")] = write
    return write


def made(write: Form, *parts: object, language: str | None = None) -> Text:
    return _made(write.__name__.lstrip("_"), parts, language or current())


def remade(text: Text, parts: tuple[Any, ...]) -> Text:
    return _made(text.form, parts, current())


def shown(text: str, language: str | None = None) -> str:
    """In the current language, if it is ours. Any other str, such as a user's, is unchanged."""
    if not isinstance(text, Text):
        return text
    language = language or current()
    return text if text.language == language else _made(text.form, text.parts, language)


def english(text: str) -> str:
    return shown(text, ENGLISH)


def text_of(error: Exception) -> str:
    """Its message, which `str` would fix in one language."""
    first = error.args[0] if len(error.args) == 1 else None
    return first if isinstance(first, Text) else str(error)


def stored(value: object) -> Any:
    """As JSON that is the same in every language."""
    if isinstance(value, Text):
        return {"words": value.form, "parts": stored(value.parts)}
    if isinstance(value, tuple | list):
        return [stored(each) for each in value]
    if isinstance(value, dict):
        return {name: stored(each) for name, each in value.items()}
    if isinstance(value, date):
        return {"date": value.isoformat()[:10], "parts": None}
    if isinstance(value, Real) and not isinstance(value, bool):
        return int(value) if isinstance(value, Integral) else float(value)
    # Any other field, such as a path, is shown by its str too.
    return value if value is None or isinstance(value, str | bool) else str(value)


def restored(value: Any) -> Any:
    """The reverse of `stored`, with texts in English and lists as tuples."""
    if isinstance(value, list):
        return tuple(map(restored, value))
    if not isinstance(value, dict):
        return value
    if value.keys() == {"words", "parts"}:
        return _made(value["words"], restored(value["parts"]), ENGLISH)
    if value.keys() == {"date", "parts"}:
        return date.fromisoformat(value["date"])
    return {name: restored(each) for name, each in value.items()}


def _made(form: str, parts: tuple[Any, ...], language: str) -> Text:
    text = Text(_FORMS[form](language, *parts))
    text.form, text.parts, text.language = form, parts, language
    return text
