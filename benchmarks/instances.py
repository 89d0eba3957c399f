"""The frozen set on which changes to the optimiser are judged: seeded items, stored limits."""

import csv
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.stores import FRIDGE, perishable_items, plain_items, tidy_items, untidy_items
from benchmarks.suppliers import with_terms
from planner.domain import PeriodBudget, Problem, Zone

_ITEMS: dict[str, Callable[..., Problem]] = {
    "tidy": tidy_items,
    "untidy": untidy_items,
    "perishable": perishable_items,
    "plain": plain_items,
    "weekly": partial(tidy_items, weekly=True),
    "terms": lambda *size, seed: with_terms(tidy_items(*size, seed=seed), seed=seed),
}


def instances(prefixes: tuple[str, ...] = (), share: float = 1.0) -> Iterator[tuple[str, Problem]]:
    """Each with its name, which starts with its family. `prefixes` pick some of them.

    A `share` of their money and warehouse makes further cases of them.
    """
    table = Path(__file__).with_suffix(".csv").read_text(encoding="utf-8")
    for row in csv.DictReader(table.splitlines()):
        if row["name"].startswith(prefixes or ""):
            yield row["name"], _problem(row, share)


def _problem(row: dict[str, str], share: float) -> Problem:
    periods = int(row["periods"])
    amounts = [share * float(amount) for amount in row["period_budgets"].split()]
    every = periods // max(1, len(amounts))
    return replace(
        _ITEMS[row["kind"]](int(row["items"]), periods, seed=int(row["seed"])),
        budget=share * float(row["budget"]) if row["budget"] else None,
        warehouse=share * float(row["warehouse"]) if row["warehouse"] else None,
        period_budgets=tuple(
            PeriodBudget(place * every + 1, (place + 1) * every, amount)
            for place, amount in enumerate(amounts)
        ),
        zones=(Zone(FRIDGE, float(row["fridge"])),) if row["fridge"] else (),
    )
