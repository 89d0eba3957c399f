"""Plans that release 1 saved. Each stays in its old rows until it is next changed."""

import json
import sqlite3
import zlib
from functools import cache

from planner.state import Draft, History, Scenario, State, Step
from planner.tables import Adjustments, Tables

_OF_A_PLAN = "link TEXT NOT NULL REFERENCES plans ON DELETE CASCADE"
SCHEMA = (
    "CREATE TABLE plans (link TEXT PRIMARY KEY, revision INTEGER NOT NULL, "
    "position INTEGER NOT NULL, changed REAL)",
    f"CREATE TABLE steps ({_OF_A_PLAN}, position INTEGER, label TEXT, name TEXT, tables TEXT, "
    "sliders TEXT, draft TEXT, draft_title TEXT, PRIMARY KEY (link, position))",
    f"CREATE TABLE scenarios ({_OF_A_PLAN}, name TEXT, tables TEXT, sliders TEXT, "
    "UNIQUE (link, name))",
    f"CREATE TABLE inputs ({_OF_A_PLAN}, fingerprint TEXT, zipped_json BLOB, "
    "PRIMARY KEY (link, fingerprint))",
    "CREATE TABLE corrections (owner TEXT PRIMARY KEY, json TEXT)",
)


def read(db: sqlite3.Connection, link: str, position: int) -> History:
    @cache
    def tables_of(fingerprint: str) -> Tables:
        query = "SELECT zipped_json FROM inputs WHERE link = ? AND fingerprint = ?"
        (zipped,) = db.execute(query, (link, fingerprint)).fetchone()
        return Tables.from_json(zlib.decompress(zipped).decode())

    query = "SELECT name, tables, sliders FROM scenarios WHERE link = ? ORDER BY rowid"
    scenarios = tuple(
        Scenario(name, tables_of(tables), Adjustments(**json.loads(sliders)))
        for name, tables, sliders in db.execute(query, (link,)).fetchall()
    )
    query = (
        "SELECT position, label, name, tables, sliders, draft, draft_title FROM steps "
        "WHERE link = ? ORDER BY position"
    )
    steps = {}
    for place, label, name, tables, sliders, draft, title in db.execute(query, (link,)).fetchall():
        waiting = Draft(tables_of(draft), title) if draft else None
        adjustments = Adjustments(**json.loads(sliders))
        steps[place] = Step(label, State(name, tables_of(tables), adjustments, waiting, scenarios))
    if position > 1 and 1 in steps and _is_another_plan(steps[1].state, steps[2].state):
        del steps[1]
    return History(tuple(steps.values()), list(steps).index(position))


def remove(db: sqlite3.Connection, link: str) -> None:
    for table in ("steps", "scenarios", "inputs"):
        db.execute(f"DELETE FROM {table} WHERE link = ?", (link,))


def _is_another_plan(first: State, second: State) -> bool:
    """An upload began its plan with a copy of the one that was open, which Undo must not reach."""
    return first.name != second.name and first.tables != second.tables
