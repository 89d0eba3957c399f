"""Whole sentences, numbers and dates in the reader's language.

    say("Item {code} runs short on {day}.", code="A1", day=date(2027, 3, 1))
    plural("{count} item runs short.", "{count} items run short.", 3)

Each gives a `Text`: a str in the current language that `shown` can put into another one later.
"""

from planner.words.formats import (
    capital,
    day,
    either,
    joined,
    listing,
    money,
    month,
    number,
    percent,
    sentences,
)
from planner.words.languages import ENGLISH, UnknownLanguageError, current, known, speaking
from planner.words.messages import phrase, plural, say, short_listing
from planner.words.text import Text, english, restored, shown, stored

__all__ = [
    "ENGLISH",
    "Text",
    "UnknownLanguageError",
    "capital",
    "current",
    "day",
    "either",
    "english",
    "joined",
    "known",
    "listing",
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
    "speaking",
    "stored",
]
