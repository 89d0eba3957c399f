"""Numbers, money, dates and lists, as the language and its region write them."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache
from numbers import Real

from planner.words.languages import ENGLISH, locale
from planner.words.text import Text, form, made, shown

_NO_BREAK = "\xa0"


def number(value: float, decimals: int | None = None, *, trim: bool = False) -> str:
    """By default a whole number is bare and any other has two decimals.

    `trim` drops the zeros at the end of the decimals.
    """
    return made(_number, value, decimals, trim)


def exact(value: float) -> str:
    """With the decimals that it has, as a figure that somebody typed is repeated."""
    decimals = 6 if abs(value) >= 0.001 or not value else 12
    return number(value, decimals, trim=True)


def percent(fraction: float, decimals: int = 1) -> str:
    """With at most that many decimals."""
    return made(_percent, fraction, decimals)


def money(value: float, currency: str = "", decimals: int | None = None) -> str:
    """The currency is whatever the planner typed: a sign, a code or a word."""
    return made(_money, value, currency, decimals)


def day(when: date) -> str:
    return made(_date, when, "d MMM y")


def month(when: date) -> str:
    return made(_date, when, "MMM y")


def long_day(when: date) -> str:
    return made(_date, when, "d MMMM y")


def day_of_year(when: date) -> str:
    return made(_date, when, "d MMMM")


def listing(parts: Iterable[object]) -> str:
    """Such as "a, b and c"."""
    return made(_list, tuple(parts), "standard")


def either(parts: Iterable[object]) -> str:
    """Such as "a, b or c"."""
    return made(_list, tuple(parts), "or")


def joined(separator: str, parts: Iterable[object]) -> str:
    """As `str.join`, without the empty parts. It is not for making a sentence."""
    return made(_joined, separator, tuple(part for part in parts if part != ""))


def sentences(*parts: str) -> str:
    return joined(" ", parts)


def capital(text: str) -> str:
    return made(_capital, text)


def small(text: str) -> str:
    """With a small first letter, for a name of ours inside a sentence."""
    return made(_small, text)


def written(value: object, language: str) -> str:
    """A field of a sentence. A year or a row's number is given as a str, so as not to be 2,027."""
    if isinstance(value, str):
        return shown(value, language) if isinstance(value, Text) else str(value)
    if isinstance(value, Real):
        return _number(language, float(value), None, False)
    if isinstance(value, date):
        return _date(language, value, "d MMM y")
    if isinstance(value, tuple | list):
        return _list(language, value, "standard")
    return str(value)


@cache
def marks(language: str) -> tuple[str, str]:
    """The decimal mark and the mark between thousands."""
    if language == ENGLISH:
        return ".", ","
    symbols = locale(language).number_symbols["latn"]
    # Many fonts lack the narrow space that French has between thousands.
    return symbols["decimal"], symbols["group"].replace("\u202f", _NO_BREAK)


@form
def _number(language: str, value: float, decimals: int | None, trim: bool) -> str:
    digits = f"{value:z,.{2 if decimals is None else decimals}f}"
    if trim and "." in digits:
        digits = digits.rstrip("0").removesuffix(".")
    elif decimals is None:
        digits = digits.removesuffix(".00")
    if language == ENGLISH:
        return digits
    return digits.translate(dict(zip(b".,", marks(language), strict=True)))


@form
def _percent(language: str, fraction: float, decimals: int) -> str:
    digits = _number(language, 100 * fraction, decimals, True)
    if language == ENGLISH:
        return f"{digits}%"
    pattern = locale(language).percent_formats[None]
    return f"{pattern.prefix[0]}{digits}{pattern.suffix[0]}".replace("\u202f", _NO_BREAK)


@form
def _money(language: str, value: float, currency: str, decimals: int | None) -> str:
    digits = _number(language, value, decimals, False)
    is_sign = len(currency) == 1 and not currency.isalpha()
    if language == ENGLISH:
        return f"{currency}{digits}" if is_sign else f"{digits} {currency}".rstrip()
    if is_sign and "¤" in locale(language).currency_formats["standard"].prefix[0]:
        return f"{currency}{digits}"
    return f"{digits}{_NO_BREAK}{currency}".rstrip()


@form
def _date(language: str, when: date, pattern: str) -> str:
    if language == ENGLISH and "MMMM" not in pattern:
        # Unlike strftime, ctime is English whatever the computer's language.
        name = f"{when.ctime()[4:7]} {when.year}"
        return f"{when.day} {name}" if pattern.startswith("d") else name
    from babel.dates import format_date

    return format_date(when, pattern, locale(language))


@form
def _list(language: str, parts: Sequence[object], style: str) -> str:
    texts = [written(part, language) for part in parts]
    if len(texts) < 2:
        return "".join(texts)
    if language == ENGLISH:
        return f"{', '.join(texts[:-1])} {'or' if style == 'or' else 'and'} {texts[-1]}"
    from babel.lists import format_list

    return format_list(texts, "or" if style == "or" else "standard", locale(language))


@form
def _joined(language: str, separator: str, parts: Sequence[object]) -> str:
    return separator.join(written(part, language) for part in parts)


@form
def _capital(language: str, text: str) -> str:
    text = shown(text, language)
    return text[:1].upper() + text[1:]


@form
def _small(language: str, text: str) -> str:
    text = shown(text, language)
    return text[:1].lower() + text[1:]
