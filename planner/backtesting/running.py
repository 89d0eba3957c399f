"""The loop of the back-test: plan, order, serve, and again."""

from threading import Event

from planner.backtesting.min_max import best_min_max
from planner.backtesting.past import Past
from planner.backtesting.planning import place_orders, plan_now
from planner.backtesting.results import Backtest, Rule, result_of
from planner.backtesting.store import Store
from planner.domain import Problem
from planner.uncertainty.each_item import ReportProgress

DEFAULT_PERIODS = 12


def backtest(
    problem: Problem,
    periods: int = DEFAULT_PERIODS,
    *,
    progress: ReportProgress | None = None,
    cancel: Event | None = None,
) -> Backtest:
    """Replay the last `periods` of the history. Raises InputError if that is too short.

    `progress` is told the number of periods done, and the number in all.
    """
    past = Past(problem, periods)
    store = Store(past)
    while store.now < periods and not (cancel and cancel.is_set()):
        plan = plan_now(store, cancel)
        # A search that was stopped is not the plan that the store would have had.
        if not (cancel and cancel.is_set()):
            place_orders(store, plan)
            store.serve()
        if progress:
            progress(store.now, periods)
    rule, rival = best_min_max(store)
    return Backtest(
        problem=problem,
        items=tuple(past.items),
        labels=past.labels[: store.now],
        counts=past.counts[:, : store.now],
        plan=result_of(Rule.PLAN, store),
        min_max=result_of(Rule.MIN_MAX, rival),
        min_max_rule=rule,
        budget=None if past.money is None else past.money * periods,
        cut_short=store.now < periods,
    )
