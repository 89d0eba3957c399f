"""What the order book and a period's figures can leave in doubt, and the answers to choose from."""

import hashlib
from enum import Enum

from planner.tables.text import words
from planner.words import phrase, say, sentences


class Topic(Enum):
    """Each has its code's first part, and a label for each answer."""

    SAME_ORDER = (
        "same-order",
        {"same": phrase("It is the same order"), "both": phrase("Both are coming")},
    )
    UNKNOWN_ORDER = (
        "unknown-order",
        {"stock": phrase("Count it as received"), "leave-out": phrase("Leave it out")},
    )
    OVER_DELIVERY = (
        "over-delivery",
        {"all": phrase("Keep all that came"), "ordered": phrase("Keep what was ordered")},
    )
    OLD_COUNT = (
        "old-count",
        {"use": phrase("Use this count"), "leave-out": phrase("Leave it out")},
    )
    OTHER_HISTORY = (
        "other-history",
        {"new": phrase("Take the file's figures"), "stored": phrase("Keep the stored figures")},
    )

    def __init__(self, prefix: str, answers: dict[str, str]) -> None:
        self.prefix, self.answers = prefix, answers


def question_code(topic: Topic, *subjects: str) -> str:
    """Such as same-order/po-0003/amx500: it can be typed in any shell."""
    return "/".join((topic.prefix, *map(_plain, subjects)))


def topic_of(code: str) -> Topic | None:
    prefix = code.strip().lower().partition("/")[0]
    return next((topic for topic in Topic if topic.prefix == prefix), None)


def how_to_answer(code: str) -> str:
    topic = topic_of(code)
    assert topic is not None
    ways = (
        say("{label}: --answer {code}={answer}.", label=label, code=code, answer=answer)
        for answer, label in topic.answers.items()
    )
    return sentences(say("Correct the row, or give one of these answers."), *ways)


def _plain(subject: str) -> str:
    name = "-".join(words(subject))
    is_whole = name == subject.lower()
    return name if is_whole else f"{name}-{hashlib.sha256(subject.encode()).hexdigest()[:4]}"
