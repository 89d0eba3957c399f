"""Changing, locking or forbidding one order line, and the list of lines that are locked."""

import streamlit as st

from planner import words
from planner.domain import Lock, Offer, Plan, Problem
from planner.reports import wording
from planner.tables import remove_lock, set_lock
from planner.tables.schema import LOCKS
from planner.ui import display
from planner.ui.text import note
from planner.ui.view import View
from planner.words import capital, counts, joined, say

_SUPPLIER, _PERIOD = "line_supplier", "line_period"
_MOST_LOCKS_LISTED = 20


def choose(item: str, supplier: str, period: int) -> None:
    """For a callback."""
    st.session_state.update({display.CHOSEN_ITEM: item, _SUPPLIER: supplier, _PERIOD: period})


def chosen() -> tuple[str, str, int]:
    state = st.session_state
    return state.get(display.CHOSEN_ITEM, ""), state.get(_SUPPLIER, ""), state.get(_PERIOD, 1)


def show(view: View) -> None:
    with st.container(border=True, gap="xsmall"):
        _line_form(view)
    _locked_lines(view)


def _line_form(view: View) -> None:
    problem = view.problem
    item_column, supplier_column, period_column, units_column = st.columns([4, 3, 2, 2])
    with item_column:
        code = display.item_picker(problem, list(problem.real_items))
    item = problem.real_items[code]
    suppliers = list(dict.fromkeys(offer.supplier for offer in item.offers))
    if not suppliers:
        note(say("No supplier offers this item. Add an offer on the Data page."))
        return
    with supplier_column:
        supplier = display.picker(say("Supplier"), suppliers, _SUPPLIER)
    with period_column:
        period = display.picker(
            say("Order in"),
            range(1, problem.periods + 1),
            _PERIOD,
            format_func=lambda period: wording.capital(wording.period(problem, period)),
        )
    offers = [offer for offer in item.offers if offer.supplier == supplier]
    planned = _planned_units(view.plan, code, supplier, period)
    # The key follows the line, so that the box starts from each line's own quantity.
    units_key = f"line_units_{hash((code, supplier, period, planned))}"
    # With a least value, the box would keep its old figure in silence when given one below it.
    units_column.number_input(say("Units"), value=planned, step=offers[0].pack_size, key=units_key)
    line = _line_name(problem, code, supplier, period)

    def lock(units: int | None = None) -> None:
        units = st.session_state[units_key] if units is None else units
        label = (
            say("Locked {line} at {units} units", line=line, units=units)
            if units
            else say("Forbade {line}", line=line)
        )
        view.change(lambda tables: set_lock(tables, code, supplier, period, units), label)

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.button(
            say("Lock at these units"),
            type="primary",
            icon=":material/lock:",
            help=say("The rest is planned again around this line."),
            on_click=lock,
        )
        st.button(say("Forbid this line"), icon=":material/block:", on_click=lock, args=(0,))
        note(" ".join(_terms(offer, problem) for offer in offers))


def _locked_lines(view: View) -> None:
    locks = [(item.code, lock) for item in view.problem.real_items.values() for lock in item.locks]
    if not locks:
        return

    def release(code: str, lock: Lock, line: str) -> None:
        view.change(
            lambda tables: remove_lock(tables, code, lock.supplier, lock.period),
            say("Released {line}", line=line),
        )

    st.space("xsmall")
    st.subheader(say("Locked and forbidden lines"), anchor=False)
    locks.sort(key=lambda pair: pair[0] != chosen()[0])
    for code, lock in locks[:_MOST_LOCKS_LISTED]:
        line = _line_name(view.problem, code, lock.supplier, lock.period)
        state = (
            say("{line}: locked at {units}.", line=line, units=counts.units(lock.quantity))
            if lock.quantity
            else say("{line}: forbidden.", line=line)
        )
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(
                say("Release"),
                key=f"release {code!r} {lock}",
                on_click=release,
                args=(code, lock, line),
            )
            note(capital(state))
    if len(locks) > _MOST_LOCKS_LISTED:
        note(
            say(
                "All {count} are in {locks} on the Data page. The chosen item's are first here.",
                count=len(locks),
                locks=say(LOCKS),
            )
        )


def _planned_units(plan: Plan, code: str, supplier: str, period: int) -> int:
    lines = (line for line in plan.orders if line.item == code)
    return sum(
        line.quantity for line in lines if (line.supplier, line.period) == (supplier, period)
    )


def _line_name(problem: Problem, code: str, supplier: str, period: int) -> str:
    when = wording.period(problem, period)
    if supplier:
        return say(
            "item {code} from {supplier} in {period}", code=code, supplier=supplier, period=when
        )
    return say("item {code} in {period}", code=code, period=when)


def _terms(offer: Offer, problem: Problem) -> str:
    parts = [say("{price} a unit", price=joined(" ", [words.exact(offer.price), problem.currency]))]
    if offer.pack_size > 1:
        parts.append(say("packs of {pack_size}", pack_size=offer.pack_size))
    if offer.minimum:
        parts.append(say("at least {minimum}", minimum=offer.minimum))
    if offer.capacity is not None:
        parts.append(say("at most {capacity}", capacity=offer.capacity))
    if offer.lead_time:
        parts.append(say("takes {periods}", periods=counts.periods(offer.lead_time)))
    return f"{', '.join(parts)}."
