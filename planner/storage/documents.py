"""A history as a small JSON document that names its large parts, so that steps share them.

A part is one table, one uploaded file, or what was understood of an upload. Its name is its hash.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import cache
from hashlib import sha256
from typing import Any, get_args, get_type_hints

from planner import words
from planner.state import Draft, History, Scenario, State, Step, Upload
from planner.tables import Adjustments, Choices, SheetReading, Source, Tables
from planner.tables.tables import Content

Json = Any
_field_types = cache(get_type_hints)


class Writer:
    """`parts` makes the bytes of each part, which are needed only for those not yet stored."""

    def __init__(self) -> None:
        self.parts: dict[str, Callable[[], bytes]] = {}
        self._names: dict[int, str] = {}

    def document(self, history: History) -> str:
        steps = [
            {"label": words.stored(step.label), **self._state(step.state)} for step in history.steps
        ]
        return json.dumps(steps)

    def _state(self, state: State) -> dict[str, Json]:
        draft = state.draft
        return {
            **self._scenario(state),
            "draft": draft and {"tables": self._tables(draft.tables), "title": draft.title},
            "scenarios": list(map(self._scenario, state.scenarios)),
            "uploads": list(map(self._upload, state.uploads)),
            "is_sample": state.is_sample,
        }

    def _scenario(self, each: Scenario | State) -> dict[str, Json]:
        tables, sliders = self._tables(each.tables), asdict(each.sliders)
        return {"name": each.name, "tables": tables, "sliders": sliders}

    def _upload(self, upload: Upload) -> Json:
        def sheets() -> bytes:
            return json.dumps(words.stored(list(map(asdict, upload.sheets)))).encode()

        return {
            "name": upload.name,
            "sources": [
                (each.name, self._part(each, each.data.__bytes__)) for each in upload.sources
            ],
            "table": upload.table,
            "choices": self._part(upload.choices, lambda: upload.choices.to_json().encode()),
            "onto": self._tables(upload.onto),
            "result": self._tables(upload.result),
            "sheets": self._part(upload.sheets, sheets),
            "replaced": upload.replaced,
            "is_planned": upload.is_planned,
        }

    def _tables(self, tables: Tables) -> list[str]:
        return list(map(self._content, tables.contents.values()))

    def _content(self, content: Content) -> str:
        self.parts[content.fingerprint] = lambda: content.to_json().encode()
        return content.fingerprint

    def _part(self, value: object, encode: Callable[[], bytes]) -> str:
        """Most steps have the very same value, which is then hashed once."""
        if id(value) not in self._names:
            data = encode()
            name = self._names[id(value)] = sha256(data).hexdigest()
            self.parts[name] = lambda: data
        return self._names[id(value)]


class Reader:
    """`known` has the tables that are in memory already, by their fingerprints."""

    def __init__(self, part: Callable[[str], bytes], known: Mapping[str, Content]) -> None:
        self._part = cache(part)
        self._content = cache(
            lambda name: known[name] if name in known else Content.from_json(part(name).decode())
        )
        self._sheets = cache(lambda name: _value(tuple[SheetReading, ...], json.loads(part(name))))

    def history(self, document: str, position: int) -> History:
        steps = (
            Step(words.restored(step["label"]), self._state(step)) for step in json.loads(document)
        )
        return History(tuple(steps), position)

    def _state(self, stored: Json) -> State:
        present, draft = self._scenario(stored), stored["draft"]
        return State(
            present.name,
            present.tables,
            present.sliders,
            draft and Draft(self._tables(draft["tables"]), draft["title"]),
            tuple(map(self._scenario, stored["scenarios"])),
            tuple(map(self._upload, stored["uploads"])),
            stored["is_sample"],
        )

    def _scenario(self, stored: Json) -> Scenario:
        sliders = Adjustments(**stored["sliders"])
        return Scenario(stored["name"], self._tables(stored["tables"]), sliders)

    def _upload(self, stored: Json) -> Upload:
        return Upload(
            stored["name"],
            tuple(Source(name, self._part(part)) for name, part in stored["sources"]),
            stored["table"],
            Choices.from_json(self._part(stored["choices"]).decode()),
            self._tables(stored["onto"]),
            self._tables(stored["result"]),
            self._sheets(stored["sheets"]),
            tuple(stored["replaced"]),
            stored["is_planned"],
        )

    def _tables(self, names: list[str]) -> Tables:
        return Tables().with_content(*map(self._content, names))


def _value(kind: Any, stored: Json) -> Any:
    """The reverse of `asdict`, for frozen dataclasses that hold tuples."""
    if isinstance(stored, list):
        return tuple(_value(get_args(kind)[0], each) for each in stored)
    if isinstance(stored, dict) and stored.keys() == {"words", "parts"}:
        return words.restored(stored)
    if isinstance(stored, dict):
        kinds = _field_types(kind)
        return kind(**{name: _value(kinds[name], each) for name, each in stored.items()})
    return stored
