"""Solves items alone at given duals, and adds their columns to the pool."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from planner.optimize.mip.single_item import solve_item
from planner.optimize.model.arrays import ISSUED, Answer, Floats, Ints, cut_into_bytes
from planner.optimize.model.columns import ColumnPool
from planner.optimize.model.params import MipLimit, Part, Run
from planner.optimize.model.requirements import Objective, Requirements
from planner.optimize.model.terms import Terms, terms_of
from planner.optimize.pricing.cache import Entry
from planner.optimize.pricing.dp.batch import Batch
from planner.optimize.pricing.dp.engine import THREADS
from planner.optimize.pricing.flow_bound import flow_bound
from planner.optimize.pricing.programme import answers_to


class Priced(NamedTuple):
    """A column for each item asked for, and its pricing gap: none could beat it by more."""

    columns: Ints
    gaps: Floats


class Pricer:
    """`entries` remember each item's answers, so that no question is solved twice."""

    def __init__(self, pool: ColumnPool, entries: Sequence[Entry], run: Run) -> None:
        self._pool, self.entries, self._run = pool, entries, run
        instance, params = pool.instance, run.params
        levels = instance.arrays.most_extra + 1
        cells = levels * float(instance.periods) * (instance.arrays.lines + 2)
        self._grids = -(-levels // params.search_levels)
        self.fine_grids = np.where(cells <= params.fine_cells, 1, self._grids)

    def price(
        self,
        items: Ints,
        required: Requirements,
        objective: Objective,
        duals: Floats,
        *,
        fine: bool = False,
    ) -> Priced:
        """By the programme. A column may miss the requirements where that is not exact.

        With `fine`, an item of many units has every stock level, if its table is not too large.
        """
        instance = self._pool.instance
        unit = self._unit(objective, duals)
        terms = terms_of(self._pool, items, required, objective, duals, unit)
        # Where nothing rewards stock, the committed column is the best.
        is_open = terms.floors.any(axis=(1, 2)) | terms.rates[:, ISSUED].any(axis=1)
        is_open |= ~instance.arrays.relaxes[items]
        batch = Batch(items, terms, (self.fine_grids if fine else self._grids)[items]).only(is_open)

        def solve(places: Ints) -> list[Answer]:
            return answers_to(instance, batch.only(places), self._run.clock)

        keys = list(zip(_hashes(batch.terms), batch.grids.tolist(), strict=True))
        columns, gaps = items.copy(), np.zeros(len(items))
        columns[is_open], gaps[is_open] = self._remembered("programme", batch.items, keys, solve)
        return Priced(columns, unit * gaps)

    def bound(
        self, items: Ints, required: Requirements, objective: Objective, duals: Floats
    ) -> tuple[Ints, Floats]:
        """Each item's column, and a true lower bound on the value of any that is admitted."""
        pool, required = self._pool, required.unguided()
        columns, gaps = self.price(items, required, objective, duals, fine=True)
        missed = required.missed(items, pool.figures[columns])
        # With other units missed, the gap is about the penalties and says nothing of the value.
        gaps[(missed != required.allowances[items]).any(axis=1)] = np.inf
        least = pool.priced(objective, duals, columns) - gaps
        by_flow = self.quick_bound(items[gaps > 0], required, objective, duals)
        least[gaps > 0] = np.maximum(least[gaps > 0], by_flow)
        return columns, least

    def quick_bound(
        self, items: Ints, required: Requirements, objective: Objective, duals: Floats
    ) -> Floats:
        terms = terms_of(self._pool, items, required, objective, duals)
        least = (required.floors[items] - required.allowances[items, :, None]).clip(0)
        return flow_bound(self._pool.instance, items, terms.rates, least)

    def price_by_mip(
        self,
        known: Ints,
        required: Requirements,
        objective: Objective,
        duals: Floats,
        limit: MipLimit,
    ) -> Priced:
        """By SCIP, for the items of the `known` columns. Those stay where it finds no better."""
        pool, clock, unit = self._pool, self._run.clock, self._unit(objective, duals)
        items, starts = pool.owner[known], [pool.columns[number] for number in known]
        terms = terms_of(pool, items, required.unguided(), objective, duals, unit)
        allowances, quiet = required.allowances[items], clock.without_listener()

        def solve_one(at: int) -> Answer:
            item, money = pool.instance.problem.items[items[at]], pool.instance.units.money
            return solve_item(item, money, terms.at(at), allowances[at], starts[at], limit, quiet)

        def solve(places: Ints) -> list[Answer]:
            with ThreadPoolExecutor(THREADS) as threads:
                running = [threads.submit(solve_one, at) for at in places]
                try:
                    while wait(running, 0.1).not_done:
                        clock.tick()
                except BaseException:
                    quiet.stop()
                    raise
            if quiet.cut_short:
                clock.stop()
            return [each.result() for each in running]

        questions = zip(_hashes(terms), cut_into_bytes(allowances), starts, strict=True)
        keys = [(hash(question), limit) for question in questions]
        columns, gaps = self._remembered(Part.ITEM_MIP, items, keys, solve)
        return Priced(columns, unit * gaps)

    def _unit(self, objective: Objective, duals: Floats) -> float:
        """Only ratios matter, and in this unit a lone budget gives the same terms at any price."""
        dearest_money = duals[self._pool.rows.is_budget].max()
        return float(objective.cost + objective.spend + dearest_money) or 1.0

    def _remembered(
        self,
        part: str,
        items: Ints,
        keys: Sequence[Hashable],
        solve: Callable[[Ints], list[Answer]],
    ) -> Priced:
        """`solve` is given the places of the questions that have no answer yet."""
        memories = [self.entries[item].answers for item in items.tolist()]
        # Taken out and put back, so that the answers that every solve needs are never the oldest.
        answers = {at: memories[at].pop(key, None) for at, key in enumerate(keys)}
        found = {at: answer for at, answer in answers.items() if answer is not None}
        for at, answer in found.items():
            memories[at][keys[at]] = answer
        places, known = [at for at in answers if at not in found], len(self._pool.columns)
        with self._run.statistics.timing(part) as tally:
            for at, answer in zip(places, solve(np.array(places)) if places else (), strict=True):
                found[at] = answer
                if not self._run.clock.cut_short:
                    memories[at][keys[at]] = answer
            columns = self._pool.add(items, [found[at].column for at in answers])
            tally.successes += len(self._pool.columns) > known
        return Priced(columns, np.array([found[at].gap for at in answers]))


def _hashes(terms: Terms) -> Iterator[int]:
    """64 bits tell one item's questions apart, and take far less room than their numbers."""
    return map(hash, zip(*map(cut_into_bytes, terms), strict=True))
