"""The planner's answers to questions about their files. They are a table, so they travel along."""

from collections.abc import Iterable, Mapping

from planner.tables.reading.found import Found
from planner.tables.schema import ANSWERS
from planner.tables.tables import Content, Tables
from planner.tables.text import as_text


def answers_in(tables: Tables) -> dict[str, str]:
    """By the question's code. Of two rows for one question, the later holds."""
    rows = zip(*tables.contents[ANSWERS].columns.values(), strict=True)
    return {as_text(code).lower(): as_text(answer).lower() for code, answer in rows if code}


def with_answers(tables: Tables, answers: Mapping[str, str]) -> Tables:
    """An empty answer takes the earlier one back. Files have to be read again to follow them."""
    given = {code.strip().lower(): answer.strip().lower() for code, answer in answers.items()}
    kept = {code: answer for code, answer in (answers_in(tables) | given).items() if answer}
    if not given:
        return tables
    columns = {"Question": list(kept), "Answer": list(kept.values())}
    return tables.with_content(Content.of(ANSWERS, columns))


def answers_given(upload: Iterable[Found]) -> dict[str, str]:
    """Those in the upload's own table of answers."""
    return {
        as_text(code).lower(): as_text(answer).lower()
        for found in upload
        if found.table == ANSWERS
        for code, answer in zip(found.cells("Question"), found.cells("Answer"), strict=False)
        if code and answer
    }
