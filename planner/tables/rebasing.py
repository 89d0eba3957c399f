"""Carrying a planner's edits over to tables that have changed beneath them."""

from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest

from planner.tables.tables import Content, Record, Tables
from planner.tables.text import Cell


def rebased(base: Tables, edited: Tables, onto: Tables) -> Tables:
    """`onto`, with all that was done to `base` to make `edited`. A cell that was typed wins."""
    return onto.with_content(
        *(
            _rebased(base.contents[name], content, onto.contents[name])
            for name, content in edited.contents.items()
        )
    )


def _rebased(base: Content, edited: Content, onto: Content) -> Content:
    if onto.fingerprint == base.fingerprint:
        return edited
    if edited in (base, onto):
        return onto
    places, before, after = _places(base, onto), base.records(), edited.records()
    cells: dict[tuple[int, str], Cell] = {}
    removed: set[int | None] = set()
    added: list[Record] = []
    for old, new in _changed_rows(base, edited):
        if new is None:
            removed.add(places.get(old))
        elif old is None or old not in places:
            added.append(after[new])
        else:
            typed = {key: cell for key, cell in after[new].items() if cell != before[old].get(key)}
            cells |= {(places[old], key): cell for key, cell in typed.items()}
    wanted = {key for _, key in cells} | (edited.columns.keys() - base.columns.keys())
    missing = [key for key in edited.columns if key in wanted and key not in onto.columns]
    onto = onto.with_columns(dict.fromkeys(missing, (None,) * len(onto))).with_cells(cells)
    return onto.keeping([row for row in range(len(onto)) if row not in removed]).appending(added)


def _changed_rows(base: Content, edited: Content) -> Iterator[tuple[int | None, int | None]]:
    """Each row's place before and after. It has none before if added, and none after if removed."""
    old, new = _filled_cells(base), _filled_cells(edited)
    for kind, start, end, first, last in SequenceMatcher(None, old, new).get_opcodes():
        if kind == "equal":
            continue
        olds, news = range(start, end), range(first, last)
        if len(olds) == len(news):
            yield from zip(olds, news, strict=True)
        else:
            by_key = dict(zip(_keys(edited, news), news, strict=True))
            for key, row in zip(_keys(base, olds), olds, strict=True):
                yield row, by_key.pop(key, None)
            yield from zip_longest((), by_key.values())


def _places(base: Content, onto: Content) -> dict[int | None, int]:
    """Where each row has gone. With no key in common, it is the key's column that has changed."""
    by_key = {key: row for row, key in enumerate(_keys(onto, range(len(onto))))}
    keys = _keys(base, range(len(base)))
    if len(base) == len(onto) and by_key.keys().isdisjoint(keys):
        return {row: row for row in range(len(base))}
    return {row: by_key[key] for row, key in enumerate(keys) if key in by_key}


def _keys(content: Content, rows: range) -> list[tuple[Cell, int]]:
    """A row is known by its first cell, and by how many rows before it have the same."""
    firsts = next(iter(content.columns.values()))
    seen: Counter[Cell] = Counter()
    keys = []
    for row in rows:
        keys.append((firsts[row], seen[firsts[row]]))
        seen[firsts[row]] += 1
    return keys


def _filled_cells(content: Content) -> list[frozenset[tuple[str, Cell]]]:
    rows = content.records()
    return [frozenset(pair for pair in row.items() if pair[1] is not None) for row in rows]
