"""Saved plans in SQLite: every change is a step that can be undone, written as it happens."""

import json
import os
import secrets
import sqlite3
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from weakref import WeakValueDictionary

from platformdirs import user_data_path

from planner.tables.adjustments import Adjustments
from planner.tables.tables import Tables

FORMAT = 1
FOLDER_VARIABLE = "SUPPLY_PLANNER_DATA"
KEPT_STEPS = 50

_OF_A_PLAN = "link TEXT NOT NULL REFERENCES plans ON DELETE CASCADE"
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS plans (
    link TEXT PRIMARY KEY, revision INTEGER NOT NULL, position INTEGER NOT NULL, changed REAL);
CREATE TABLE IF NOT EXISTS steps ({_OF_A_PLAN}, position INTEGER, label TEXT, name TEXT,
    tables TEXT, sliders TEXT, draft TEXT, draft_title TEXT, PRIMARY KEY (link, position));
CREATE TABLE IF NOT EXISTS scenarios ({_OF_A_PLAN}, name TEXT, tables TEXT, sliders TEXT,
    UNIQUE (link, name));
CREATE TABLE IF NOT EXISTS inputs ({_OF_A_PLAN}, fingerprint TEXT, zipped_json BLOB,
    PRIMARY KEY (link, fingerprint));
CREATE TABLE IF NOT EXISTS corrections (owner TEXT PRIMARY KEY, json TEXT);
PRAGMA user_version = {FORMAT};
COMMIT;
"""


class StorageError(Exception):
    """The database cannot be read or written."""


class ConflictError(Exception):
    """The plan was changed or deleted after it was opened."""


@dataclass(frozen=True, slots=True)
class Draft:
    """Tables with errors, waiting to be mended. With a `title`, they will start a new plan."""

    tables: Tables
    title: str = ""


@dataclass(frozen=True, slots=True)
class State:
    name: str
    tables: Tables
    sliders: Adjustments = field(default_factory=Adjustments)
    draft: Draft | None = None


@dataclass(frozen=True, slots=True)
class Step:
    """`label` says what the planner did to reach this state."""

    label: str
    state: State


@dataclass(frozen=True, slots=True)
class Scenario:
    name: str
    tables: Tables
    sliders: Adjustments


@dataclass(frozen=True, slots=True)
class SavedPlan:
    """`undo` and `redo` are the labels of the steps on either side, empty where there is none."""

    link: str
    revision: int
    state: State
    scenarios: tuple[Scenario, ...] = ()
    undo: str = ""
    redo: str = ""


@dataclass(frozen=True, slots=True)
class Listing:
    link: str
    name: str
    changed: datetime


def database_path() -> Path:
    folder = os.environ.get(FOLDER_VARIABLE) or user_data_path("supply-planner", appauthor=False)
    return Path(folder).expanduser() / "plans.sqlite"


def new_link() -> str:
    return secrets.token_hex(16)


class Store:
    """A write raises ConflictError unless the SavedPlan that it is given is still the latest."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._in_memory: WeakValueDictionary[str, Tables] = WeakValueDictionary()
        with self._connection() as db:
            version = db.execute("PRAGMA user_version").fetchone()[0]
            if version > FORMAT:
                raise StorageError(f"{path} is from a newer Supply Planner. Update this one.")
            if not version:
                db.executescript(_SCHEMA)

    def create(
        self, link: str, steps: Sequence[Step], scenarios: Sequence[Scenario] = ()
    ) -> SavedPlan:
        with self._transaction(writing=True) as db:
            db.execute("INSERT INTO plans VALUES (?, 1, 0, ?)", (link, time.time()))
            for step in steps:
                self._append(db, link, step)
            self._put_scenarios(db, link, scenarios)
            return self._read(db, link)

    def open(self, link: str) -> SavedPlan | None:
        with self._transaction() as db:
            return self._read(db, link) if _revision(db, link) else None

    def revision(self, link: str) -> int:
        """0 where there is no such plan."""
        with self._transaction() as db:
            return _revision(db, link)

    def record(self, saved: SavedPlan, step: Step) -> SavedPlan:
        with self._changing(saved) as db:
            self._append(db, saved.link, step)
            return self._read(db, saved.link)

    def move(self, saved: SavedPlan, steps: int) -> SavedPlan:
        """Undo with -1 and redo with 1. Beyond the first or the last step, nothing happens."""
        with self._changing(saved) as db:
            db.execute(
                "UPDATE plans SET position = position + :steps WHERE link = :link AND "
                "position + :steps IN (SELECT position FROM steps WHERE link = :link)",
                {"link": saved.link, "steps": steps},
            )
            return self._read(db, saved.link)

    def set_scenarios(self, saved: SavedPlan, scenarios: Sequence[Scenario]) -> SavedPlan:
        with self._changing(saved) as db:
            self._put_scenarios(db, saved.link, scenarios)
            return self._read(db, saved.link)

    def recent(self) -> list[Listing]:
        with self._transaction() as db:
            rows = db.execute(
                "SELECT link, name, changed FROM plans JOIN steps USING (link, position) "
                "ORDER BY changed DESC, plans.rowid DESC"
            )
            return [Listing(link, name, datetime.fromtimestamp(at)) for link, name, at in rows]

    def delete(self, link: str) -> None:
        with self._transaction(writing=True) as db:
            db.execute("DELETE FROM plans WHERE link = ?", (link,))
            db.execute("DELETE FROM corrections WHERE owner = ?", (link,))

    def corrections(self, owner: str) -> str:
        """How uploads are to be read, as JSON. The owner is a plan's link, or "" for everyone."""
        with self._transaction() as db:
            row = db.execute("SELECT json FROM corrections WHERE owner = ?", (owner,)).fetchone()
            return str(row[0]) if row else ""

    def keep_corrections(self, owner: str, text: str) -> None:
        with self._transaction(writing=True) as db:
            db.execute("REPLACE INTO corrections VALUES (?, ?)", (owner, text))

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=10, isolation_level=None)) as db:
                db.execute("PRAGMA foreign_keys = ON")
                db.execute("PRAGMA secure_delete = ON")
                yield db
        except (sqlite3.Error, OSError, zlib.error) as error:
            raise StorageError(f"{self.path} cannot be used: {error}.") from error

    @contextmanager
    def _transaction(self, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
        with self._connection() as db, db:
            db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield db

    @contextmanager
    def _changing(self, saved: SavedPlan) -> Iterator[sqlite3.Connection]:
        with self._transaction(writing=True) as db:
            claimed = db.execute(
                "UPDATE plans SET revision = revision + 1, changed = ? "
                "WHERE link = ? AND revision = ?",
                (time.time(), saved.link, saved.revision),
            )
            if not claimed.rowcount:
                raise ConflictError
            yield db
            db.execute(
                "DELETE FROM inputs WHERE link = :link AND fingerprint NOT IN ("
                "SELECT tables FROM steps WHERE link = :link UNION "
                "SELECT draft FROM steps WHERE link = :link AND draft IS NOT NULL UNION "
                "SELECT tables FROM scenarios WHERE link = :link)",
                {"link": saved.link},
            )

    def _append(self, db: sqlite3.Connection, link: str, step: Step) -> None:
        db.execute("UPDATE plans SET position = position + 1 WHERE link = ?", (link,))
        (position,) = db.execute("SELECT position FROM plans WHERE link = ?", (link,)).fetchone()
        db.execute(
            "DELETE FROM steps WHERE link = ? AND position NOT BETWEEN ? AND ?",
            (link, position - KEPT_STEPS, position - 1),
        )
        state, draft = step.state, step.state.draft
        db.execute(
            "INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            (
                link,
                position,
                step.label,
                state.name,
                self._put_tables(db, link, state.tables),
                json.dumps(asdict(state.sliders)),
                self._put_tables(db, link, draft.tables) if draft else None,
                draft.title if draft else None,
            ),
        )

    def _put_scenarios(
        self, db: sqlite3.Connection, link: str, scenarios: Sequence[Scenario]
    ) -> None:
        db.execute("DELETE FROM scenarios WHERE link = ?", (link,))
        for each in scenarios:
            tables = self._put_tables(db, link, each.tables)
            row = (link, each.name, tables, json.dumps(asdict(each.sliders)))
            db.execute("INSERT INTO scenarios VALUES (?, ?, ?, ?)", row)

    def _put_tables(self, db: sqlite3.Connection, link: str, tables: Tables) -> str:
        key = (link, tables.fingerprint)
        if not db.execute(
            "SELECT 1 FROM inputs WHERE link = ? AND fingerprint = ?", key
        ).fetchone():
            zipped = zlib.compress(tables.to_json().encode(), 1)
            db.execute("INSERT INTO inputs VALUES (?, ?, ?)", (*key, zipped))
        self._in_memory[tables.fingerprint] = tables
        return tables.fingerprint

    def _tables(self, db: sqlite3.Connection, link: str, fingerprint: str) -> Tables:
        tables = self._in_memory.get(fingerprint)
        if tables is None:
            query = "SELECT zipped_json FROM inputs WHERE link = ? AND fingerprint = ?"
            (zipped,) = db.execute(query, (link, fingerprint)).fetchone()
            tables = Tables.from_json(zlib.decompress(zipped).decode())
            self._in_memory[fingerprint] = tables
        return tables

    def _read(self, db: sqlite3.Connection, link: str) -> SavedPlan:
        revision, position, name, tables, sliders, draft, draft_title = db.execute(
            "SELECT revision, position, name, tables, sliders, draft, draft_title "
            "FROM plans JOIN steps USING (link, position) WHERE link = ?",
            (link,),
        ).fetchone()
        labels = dict(db.execute("SELECT position, label FROM steps WHERE link = ?", (link,)))
        scenarios = db.execute(
            "SELECT name, tables, sliders FROM scenarios WHERE link = ? ORDER BY rowid", (link,)
        ).fetchall()
        return SavedPlan(
            link,
            revision,
            State(
                name,
                self._tables(db, link, tables),
                _sliders(sliders),
                Draft(self._tables(db, link, draft), draft_title) if draft else None,
            ),
            tuple(
                Scenario(title, self._tables(db, link, fingerprint), _sliders(settings))
                for title, fingerprint, settings in scenarios
            ),
            undo=labels[position] if position - 1 in labels else "",
            redo=labels.get(position + 1, ""),
        )


def _revision(db: sqlite3.Connection, link: str) -> int:
    row = db.execute("SELECT revision FROM plans WHERE link = ?", (link,)).fetchone()
    return int(row[0]) if row else 0


def _sliders(text: str) -> Adjustments:
    return Adjustments(**json.loads(text))
