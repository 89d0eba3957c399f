"""Whole sentences with named fields.

A field may be a user's str, which stays as it is, a `Text`, a number, a date, or a list of those.
"""

from collections.abc import Mapping, Sequence

from planner.words.catalogue import plural_translation, translation
from planner.words.formats import listing, written
from planner.words.languages import ENGLISH, current
from planner.words.text import Text, form, made, remade, shown


def say(message: str, /, **fields: object) -> str:
    """In the current language. Given a variable, it is a `phrase` or a name from the schema."""
    if not isinstance(message, Text):
        return made(_message, str(message), fields)
    return filled_in(message, **fields) if fields else shown(message)


def plural(one: str, many: str, count: float, /, **fields: object) -> str:
    """The count is also the field {count}."""
    return made(_plural, one, many, count, fields)


def filled_in(text: str, /, **fields: object) -> str:
    """With the fields that were left open when it was said, such as the items of a warning."""
    if not isinstance(text, Text):
        for name, value in fields.items():
            text = text.replace(f"{{{name}}}", written(value, current()))
        return text

    def part(each: object) -> object:
        if isinstance(each, tuple):
            return tuple(map(part, each))
        if isinstance(each, dict):
            return {name: part(value) for name, value in each.items()}
        return filled_in(each, **fields) if isinstance(each, Text) else each

    *parts, last = map(part, text.parts)
    if isinstance(last, dict):
        for name, value in fields.items():
            if f"{{{name}}}" in text.parts[0] and last.get(name, f"{{{name}}}") == f"{{{name}}}":
                last[name] = value
    return remade(text, (*parts, last))


def labelled(label: object, text: object) -> str:
    """Such as "Note: ...". French has a space before the colon."""
    return say("{label}: {text}", label=label, text=text)


def phrase(message: str, /, **fields: object) -> str:
    """For a constant or a name in a plan: English now, and translated by `say` or as a field."""
    return made(_message, message, fields, language=ENGLISH)


def short_listing(parts: Sequence[object], most: int = 4) -> str:
    """Such as "a, b, c and 7 more", in `most` parts at most."""
    if len(parts) <= most:
        return listing(parts)
    return listing([*parts[: most - 1], say("{count} more", count=len(parts) - most + 1)])


@form
def _message(language: str, message: str, fields: Mapping[str, object]) -> str:
    text = translation(language, message)
    return _filled(language, (text, message), fields) if fields else text


@form
def _plural(language: str, one: str, many: str, count: float, fields: Mapping[str, object]) -> str:
    text = plural_translation(language, one, many, count)
    return _filled(language, (text, one if count == 1 else many), {"count": count, **fields})


def _filled(language: str, texts: tuple[str, str], fields: Mapping[str, object]) -> str:
    """A stray brace in a corrected translation must not stop a plan, so the English stands in."""
    translated, original = texts
    values = _Fields({name: written(each, language) for name, each in fields.items()})
    try:
        return translated.format_map(values)
    except ValueError:
        return original.format_map(values)


class _Fields(dict[str, str]):
    def __missing__(self, name: str) -> str:
        return f"{{{name}}}"
