"""Whole sentences, numbers and dates in the reader's language.

    say("Item {code} runs short on {day}.", code="A1", day=date(2027, 3, 1))
    plural("{count} item runs short.", "{count} items run short.", 3)

Each gives a `Text`: a str in the current language that `shown` can put into another one later.
"""

from planner.words.formats import (
    capital,
    day,
    either,
    exact,
    joined,
    listing,
    long_day,
    money,
    month,
    number,
    percent,
    sentences,
    small,
)
from planner.words.languages import (
    ENGLISH,
    UnknownLanguageError,
    current,
    in_english,
    known,
    speaking,
)
from planner.words.messages import filled_in, labelled, phrase, plural, say, short_listing
from planner.words.text import Text, english, restored, shown, stored, text_of

__all__ = [
    "ENGLISH",
    "Text",
    "UnknownLanguageError",
    "capital",
    "current",
    "day",
    "either",
    "english",
    "exact",
    "filled_in",
    "in_english",
    "joined",
    "known",
    "labelled",
    "listing",
    "long_day",
    "money",
    "month",
    "number",
    "percent",
    "phrase",
    "plural",
    "restored",
    "say",
    "sentences",
    "short_listing",
    "shown",
    "small",
    "speaking",
    "stored",
    "text_of",
]
