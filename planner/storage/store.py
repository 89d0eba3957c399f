"""The database file: one row a plan, and the parts that its steps share."""

import os
import secrets
import sqlite3
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from platformdirs import user_data_path

from planner.state import KEPT_STEPS, History, Scenario, State, Step
from planner.storage import format_1
from planner.storage.documents import Reader, Writer
from planner.tables.schema import FORMAT as FORMAT
from planner.words import say

FOLDER_VARIABLE = "SUPPLY_PLANNER_DATA"
PATIENCE = 3.0

# The statements that lead from each format to the next, starting with an empty file.
_UPGRADES = (
    format_1.SCHEMA,
    (
        "ALTER TABLE plans ADD name TEXT",
        "ALTER TABLE plans ADD document BLOB",
        "UPDATE plans SET name = (SELECT name FROM steps "
        "WHERE (link, position) = (plans.link, plans.position))",
        "CREATE TABLE parts (link TEXT NOT NULL REFERENCES plans ON DELETE CASCADE, name TEXT, "
        "zipped BLOB, PRIMARY KEY (link, name))",
    ),
)


class StorageError(Exception):
    """The database cannot be read or written."""


class ConflictError(Exception):
    """The plan was changed or deleted after it was opened."""


@dataclass(frozen=True, slots=True, init=False)
class SavedPlan:
    """`revision` counts the times that it was saved. A lone `state` begins a history."""

    link: str
    revision: int
    history: History

    def __init__(
        self,
        link: str,
        revision: int,
        state: State | None = None,
        scenarios: Sequence[Scenario] = (),
        undo: str = "",
        redo: str = "",
        *,
        history: History | None = None,
    ) -> None:
        if state is not None:
            state = replace(state, scenarios=tuple(scenarios) or state.scenarios)
            labels = ["Opened", *filter(None, (undo, redo))]
            history = History(tuple(Step(label, state) for label in labels), int(bool(undo)))
        if history is None:
            raise TypeError("A saved plan needs a state or a history.")
        for name, value in (("link", link), ("revision", revision), ("history", history)):
            object.__setattr__(self, name, value)

    @property
    def state(self) -> State:
        return self.history.state

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return self.state.scenarios

    @property
    def undo(self) -> str:
        return self.history.undo

    @property
    def redo(self) -> str:
        return self.history.redo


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
    """Any method may raise StorageError. `patience` is the seconds to wait for a locked file.

    A `lazy` store leaves the file alone until it is first used.
    """

    def __init__(self, path: Path, *, lazy: bool = False) -> None:
        self.path, self.patience = path, PATIENCE
        if not lazy:
            self.revision("")

    def create(
        self, link: str, steps: Sequence[Step], scenarios: Sequence[Scenario] = ()
    ) -> SavedPlan:
        kept = tuple(steps[-KEPT_STEPS - 1 :])
        plan = SavedPlan(link, 0, history=History(kept, len(kept) - 1))
        return self.set_scenarios(plan, scenarios) if scenarios else self.save(plan)

    def record(self, saved: SavedPlan, step: Step) -> SavedPlan:
        """One more step, which keeps the plan's scenarios."""
        step = Step(step.label, replace(step.state, scenarios=saved.scenarios))
        return self.save(replace(saved, history=saved.history.with_step(step)))

    def move(self, saved: SavedPlan, steps: int) -> SavedPlan:
        """Undo with -1 and redo with 1. Beyond the first or the last step, nothing happens."""
        return self.save(replace(saved, history=saved.history.moved(steps)))

    def set_scenarios(self, saved: SavedPlan, scenarios: Sequence[Scenario]) -> SavedPlan:
        """In every step, so that Undo does not take them back."""
        steps = tuple(
            Step(step.label, replace(step.state, scenarios=tuple(scenarios)))
            for step in saved.history.steps
        )
        return self.save(replace(saved, history=replace(saved.history, steps=steps)))

    def save(self, plan: SavedPlan) -> SavedPlan:
        """Raises ConflictError unless the plan's revision is still the latest."""
        link, writer = plan.link, Writer()
        document = zlib.compress(writer.document(plan.history).encode(), 1)
        with self._transaction(writing=True) as db:
            if _revision(db, link) != plan.revision:
                raise ConflictError
            db.execute("INSERT OR IGNORE INTO plans VALUES (?, 0, 0, 0, '', NULL)", (link,))
            db.execute(
                "UPDATE plans SET revision = revision + 1, position = ?, changed = ?, name = ?, "
                "document = ? WHERE link = ?",
                (plan.history.position, time.time(), plan.state.name, document, link),
            )
            stored = {
                row[0] for row in db.execute("SELECT name FROM parts WHERE link = ?", (link,))
            }
            for name in stored - writer.parts.keys():
                db.execute("DELETE FROM parts WHERE link = ? AND name = ?", (link, name))
            for name in writer.parts.keys() - stored:
                zipped = zlib.compress(writer.parts[name](), 1)
                db.execute("INSERT INTO parts VALUES (?, ?, ?)", (link, name, zipped))
            format_1.remove(db, link)
        return replace(plan, revision=plan.revision + 1)

    def open(self, link: str, earlier: History | None = None) -> SavedPlan | None:
        """Tables that an `earlier` history has too are not read again."""
        known = {
            content.fingerprint: content
            for step in (earlier.steps if earlier else ())
            for content in step.state.edited.contents.values()
        }
        with self._transaction() as db:

            def part(name: str) -> bytes:
                query = "SELECT zipped FROM parts WHERE link = ? AND name = ?"
                return zlib.decompress(db.execute(query, (link, name)).fetchone()[0])

            query = "SELECT revision, position, document FROM plans WHERE link = ?"
            if not (row := db.execute(query, (link,)).fetchone()):
                return None
            revision, position, document = row
            try:
                if document is None:
                    return SavedPlan(link, revision, history=format_1.read(db, link, position))
                history = Reader(part, known).history(zlib.decompress(document).decode(), position)
            except (zlib.error, ValueError, TypeError, LookupError) as error:
                raise StorageError(
                    say("This plan is damaged in {path}.", path=self.path)
                ) from error
            return SavedPlan(link, revision, history=history)

    def revision(self, link: str) -> int:
        """0 where there is no such plan."""
        with self._transaction() as db:
            return _revision(db, link)

    def recent(self) -> list[Listing]:
        with self._transaction() as db:
            rows = db.execute(
                "SELECT link, name, changed FROM plans ORDER BY changed DESC, rowid DESC"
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
    def _transaction(self, *, writing: bool = False) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, self.patience, isolation_level=None)) as db:
                db.execute("PRAGMA foreign_keys = ON")
                db.execute("PRAGMA secure_delete = ON")
                if _format(db) != FORMAT:
                    self._upgrade(db)
                with db:
                    db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                    yield db
        except (sqlite3.Error, OSError) as error:
            raise StorageError(
                say("{path} cannot be used: {error}.", path=self.path, error=error)
            ) from error

    def _upgrade(self, db: sqlite3.Connection) -> None:
        with db:
            db.execute("BEGIN IMMEDIATE")
            if _format(db) > FORMAT:
                raise StorageError(
                    say("{path} is from a newer Supply Planner. Update this one.", path=self.path)
                )
            for statements in _UPGRADES[_format(db) :]:
                for statement in statements:
                    db.execute(statement)
            db.execute(f"PRAGMA user_version = {FORMAT}")


def _format(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def _revision(db: sqlite3.Connection, link: str) -> int:
    row = db.execute("SELECT revision FROM plans WHERE link = ?", (link,)).fetchone()
    return int(row[0]) if row else 0
