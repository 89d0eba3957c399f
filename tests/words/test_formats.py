# ruff: noqa: E501
import copy
import json
import pickle
import subprocess
import sys
from datetime import date
from pathlib import PurePosixPath
from threading import Thread

import numpy as np
import pytest

from planner import words
from planner.words import plural, say, shown, speaking

DAY = date(2027, 9, 1)


def figures():
    return words.joined(
        " | ",
        [
            1234.5,
            words.number(0.250, 3, trim=True),
            words.percent(0.125),
            words.money(1200, "$"),
            words.money(1200, "USD"),
            DAY,
            words.month(DAY),
            words.short_listing("abcdef", 3),
        ],
    )


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "1,234.50 | 0.25 | 12.5% | $1,200 | 1,200 USD | 1 Sep 2027 | Sep 2027 | a, b and 4 more"),
        ("fr", "1 234,50 | 0,25 | 12,5 % | 1 200 $ | 1 200 USD | 1 sept. 2027 | sept. 2027 | a, b et 4 de plus"),
        ("es", "1.234,50 | 0,25 | 12,5 % | 1.200 $ | 1.200 USD | 1 sept 2027 | sept 2027 | a, b y 4 más"),
        ("es-MX", "1,234.50 | 0.25 | 12.5% | $1,200 | 1,200 USD | 1 sep 2027 | sep 2027 | a, b y 4 más"),
    ],
)  # fmt: skip
def test_figures_follow_the_language_whenever_they_were_made(language, expected):
    earlier = figures()
    with speaking(language):
        assert figures() == shown(earlier)
        assert figures().replace("\xa0", " ") == expected


def test_a_users_text_stays_as_it_is():
    with speaking("fr"):
        assert say("{name}!", name="{count} more") == "{count} more!"
        assert shown("{count} more") == "{count} more"


def test_plurals():
    said = [plural("{count} day", "{count} days", n) for n in (0, 1, 1.5, np.int64(1200))]
    assert said == ["0 days", "1 day", "1.50 days", "1,200 days"]


def test_a_text_is_stored_alike_in_every_language_and_can_be_said_again():
    with speaking("fr"):
        french = figures()
    document = json.dumps(words.stored(french))
    assert document == json.dumps(words.stored(figures()))
    copies = [words.restored(json.loads(document)), pickle.loads(pickle.dumps(french))]
    for each in [*copies, copy.deepcopy(french)]:
        assert (shown(each), shown(each, "fr")) == (figures(), french)


def test_any_field_can_be_stored():
    text = say("{a} {b} {c}", a=PurePosixPath("x/y"), b=np.float32(1.5), c=None)
    assert words.restored(json.loads(json.dumps(words.stored(text)))) == "x/y 1.50 None"


def test_each_thread_has_its_own_language():
    seen = []
    with speaking("Français"):
        other = Thread(target=lambda: seen.append(words.current()))
        other.start()
        other.join()
        assert (words.current(), seen) == ("fr", ["en"])


def test_an_unknown_language_is_refused_with_the_known_ones():
    with pytest.raises(ValueError, match="en, es, fr"), speaking("tlh"):
        pass


def test_english_loads_no_library():
    program = (
        "import sys, datetime; from planner.words import say, money;"
        "say('{a} {b} {c}', a=[1, 2], b=datetime.date.min, c=money(1));"
        "assert 'babel' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
