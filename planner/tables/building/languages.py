"""The language that a supplier's purchase orders are in."""

from planner.tables.building.rows import Rows
from planner.tables.faults import quoted
from planner.words import UnknownLanguageError, either, known, say
from planner.words.languages import tag_of


def language_named(text: str) -> str:
    """Empty for a blank, and for a language that there is no catalogue of."""
    try:
        return tag_of(text) if text else ""
    except UnknownLanguageError:
        return ""


def warn_of_unknown_languages(suppliers: Rows) -> None:
    """It is no error, as a list of suppliers may well name other languages."""
    for row in suppliers:
        if (text := row.text("Language")) and not language_named(text):
            what = say(
                "There is no language {name}, so such orders are in yours.", name=quoted(text)
            )
            row.warn("Language", what, say("Enter {options}.", options=either(known())))
