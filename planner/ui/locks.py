"""Changing, locking or forbidding one order line, and the list of lines that are locked."""

import streamlit as st

from planner.domain import ItemPlan, Lock, Offer, Problem
from planner.reports import wording
from planner.tables import remove_lock, set_lock
from planner.tables.schema import LOCKS
from planner.ui import display
from planner.ui.text import note
from planner.ui.view import View

_SUPPLIER, _PERIOD = "line_supplier", "line_period"
_MOST_LOCKS_LISTED = 20


def choose(item: str, supplier: str, period: int) -> None:
    """For a callback."""
    st.session_state.update({display.CHOSEN_ITEM: item, _SUPPLIER: supplier, _PERIOD: period})


def show(view: View) -> None:
    with st.container(border=True, gap="xsmall"):
        _line_form(view)
    _locked_lines(view)


def _line_form(view: View) -> None:
    problem = view.problem
    item_column, supplier_column, period_column, units_column = st.columns([4, 3, 2, 2])
    with item_column:
        code = display.item_picker(problem)
    item_plan = next(each for each in view.plan.items if each.item.code == code)
    suppliers = list(dict.fromkeys(offer.supplier for offer in item_plan.item.offers))
    if not suppliers:
        note("No supplier offers this item. Add an offer on the Data page.")
        return
    with supplier_column:
        supplier = display.picker("Supplier", suppliers, _SUPPLIER)
    with period_column:
        period = display.picker(
            "Order in",
            range(1, problem.periods + 1),
            _PERIOD,
            format_func=lambda period: wording.capital(wording.period(problem, period)),
        )
    offers = [offer for offer in item_plan.item.offers if offer.supplier == supplier]
    planned = _planned_units(item_plan, supplier, period)
    # The key follows the line, so that the box starts from each line's own quantity.
    units_key = f"line_units_{hash((code, supplier, period, planned))}"
    # With a least value, the box would keep its old figure in silence when given one below it.
    units_column.number_input("Units", value=planned, step=offers[0].pack_size, key=units_key)
    line = _line_name(problem, code, supplier, period)

    def lock(units: int | None = None) -> None:
        units = st.session_state[units_key] if units is None else units
        label = f"Locked {line} at {units:,} units" if units else f"Forbade {line}"
        view.change(lambda tables: set_lock(tables, code, supplier, period, units), label)

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.button(
            "Lock at these units",
            type="primary",
            icon=":material/lock:",
            help="The rest is planned again around this line.",
            on_click=lock,
        )
        st.button("Forbid this line", icon=":material/block:", on_click=lock, args=(0,))
        note(" ".join(_terms(offer, problem) for offer in offers))


def _locked_lines(view: View) -> None:
    locks = [(item.code, lock) for item in view.problem.items for lock in item.locks]
    if not locks:
        return

    def release(code: str, lock: Lock, line: str) -> None:
        view.change(
            lambda tables: remove_lock(tables, code, lock.supplier, lock.period), f"Released {line}"
        )

    st.space("xsmall")
    st.subheader("Locked and forbidden lines", anchor=False)
    chosen = st.session_state.get(display.CHOSEN_ITEM)
    locks.sort(key=lambda pair: pair[0] != chosen)
    for code, lock in locks[:_MOST_LOCKS_LISTED]:
        line = _line_name(view.problem, code, lock.supplier, lock.period)
        state = (
            f"locked at {wording.count(lock.quantity, 'unit')}" if lock.quantity else "forbidden"
        )
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(
                "Release", key=f"release {code!r} {lock}", on_click=release, args=(code, lock, line)
            )
            note(f"{wording.capital(line)}: {state}.")
    if len(locks) > _MOST_LOCKS_LISTED:
        note(
            f"All {len(locks):,} are in {LOCKS} on the Data page. The chosen item's are first here."
        )


def _planned_units(item_plan: ItemPlan, supplier: str, period: int) -> int:
    lines = item_plan.orders
    return sum(
        line.quantity for line in lines if (line.supplier, line.period) == (supplier, period)
    )


def _line_name(problem: Problem, code: str, supplier: str, period: int) -> str:
    source = f" from {supplier}" if supplier else ""
    return f"item {code}{source} in {wording.period(problem, period)}"


def _terms(offer: Offer, problem: Problem) -> str:
    parts = [f"{offer.price:,.10g} {problem.currency}".strip() + " a unit"]
    if offer.pack_size > 1:
        parts.append(f"packs of {offer.pack_size:,}")
    if offer.minimum:
        parts.append(f"at least {offer.minimum:,}")
    if offer.capacity is not None:
        parts.append(f"at most {offer.capacity:,}")
    if offer.lead_time:
        parts.append(f"takes {wording.count(offer.lead_time, 'period')}")
    return f"{', '.join(parts)}."
