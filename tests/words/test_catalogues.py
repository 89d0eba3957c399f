"""Whether they are complete is for `.ci/translations.py`, which is tested here."""

import csv
import re
from pathlib import Path

import pytest
from babel.messages import Catalog

from planner.tables.schema import INPUTS_MARK, INSTRUCTIONS, SCHEMA, SETTING_FIELDS, SHEET_NAMES
from planner.tables.text import name_key
from planner.tables.vocabulary import match_option, match_setting
from planner.words import filled_in, known, plural, say, sentences, shown, speaking
from planner.words.catalogue import catalogue, translation

TRANSLATED = known()[1:]


@pytest.mark.parametrize("language", TRANSLATED)
def test_the_quick_reader_agrees_with_babel(tool, language):
    expected = {}
    for message in tool["read"](language):
        forms = (message.string,) if isinstance(message.string, str) else tuple(message.string)
        if message.id and all(forms) and not message.fuzzy:
            expected[message.id[0] if message.pluralizable else message.id] = forms
    assert len(expected) > 1000
    assert catalogue(language).forms == expected


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ({"Hi {name}": "Salut {name}"}, []),
        ({}, ["missing"]),
        ({"Hi {name}": ""}, ["missing"]),
        ({"Hi {name}": "Salut {nom}"}, ["fields differ"]),
        ({"Hi {name}": "Salut {name} }"}, ["fields differ"]),
        ({"Hi {name}": "Salut {name}", "Bye": "Adieu"}, ["stale"]),
    ],
)
def test_the_check_names_what_is_wrong(tool, entries, expected):
    french = Catalog("fr")
    for message, text in entries.items():
        french.add(message, text)
    faults = tool["faults_of"](french, {"Hi {name}": ["a.py"]})
    assert [fault.partition(":")[0] for fault in faults] == expected


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("fr", ["0 jour", "1 jour", "1,50 jour", "2 jours"]),
        ("es", ["0 días", "1 día", "1,50 días", "2 días"]),
    ],
)
def test_each_language_has_its_own_plurals(language, expected):
    with speaking(language):
        assert [plural("{count} day", "{count} days", n) for n in (0, 1, 1.5, 2)] == expected


def test_a_broken_translation_gives_way_to_the_english(monkeypatch):
    monkeypatch.setitem(catalogue("fr").forms, "row {row}", ("ligne {row",))
    assert shown(say("row {row}", row="7"), "fr") == "row 7"


def test_a_field_can_be_left_open_and_a_users_braces_are_no_field():
    left_open = sentences(say("{subject} is {value}.", value="{subject}!"), say("Keep one."))
    filled = filled_in(left_open, subject=say("Price"))
    assert shown(filled, "fr") == "Prix vaut {subject}!. Gardez-en une."


@pytest.mark.parametrize("language", TRANSLATED)
def test_translated_names_are_distinct_and_read_back(language):
    def keys(names):
        return [name_key(translation(language, name)) for name in names]

    sheets = [*SHEET_NAMES.values(), INPUTS_MARK, INSTRUCTIONS]
    for names in (sheets, *(table.column_names for table in SCHEMA.values())):
        assert len(set(keys(names))) == len(names), names
    for name in sheets:
        assert re.fullmatch(r"[^\\/?*:\[\]']{1,31}", translation(language, name))
    for name in SETTING_FIELDS:
        assert match_setting(translation(language, name)) == name
    for column in (*SETTING_FIELDS.values(), *(c for t in SCHEMA.values() for c in t.columns)):
        for option in () if column.name == "Setting" else column.options:
            assert match_option(translation(language, option), column.options) == option


def test_sheets_keep_the_names_that_workbooks_already_have():
    """Under another name, such a sheet would be skipped as one of the plan's own."""
    text = (Path(__file__).parents[1] / "fixtures" / "sheet-names.csv").read_text(encoding="utf-8")
    for row in csv.DictReader(text.splitlines()):
        assert {language: translation(language, row["en"]) for language in row} == row
