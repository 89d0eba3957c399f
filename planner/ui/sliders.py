"""The sliders in the sidebar, with the least budget and warehouse that work."""

from functools import partial
from math import floor, fsum, inf, log10

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner import words
from planner.domain import Needed, Plan, Problem, Resource, Ved
from planner.optimize import least_limits
from planner.reports import wording
from planner.reports.needs import least_that_works
from planner.state import actions
from planner.tables import Adjustments, limit_of
from planner.tables.building.advice import has_automatic_safety_stock
from planner.tables.limits import LARGEST_NUMBER
from planner.tables.schema import BUDGET, BUDGETS, CLASS_TARGETS, TARGETS, WAREHOUSE
from planner.ui.display import drop_down, key_for, when_changed
from planner.ui.solving import Solution
from planner.ui.text import literal, note
from planner.ui.waiting import rerun_when_done
from planner.ui.workspace import Workspace
from planner.words import counts, phrase, say

_NAMES = {Resource.BUDGET: phrase("Budget"), Resource.STORAGE: phrase("Warehouse")}
_SETTINGS = {Resource.BUDGET: BUDGET, Resource.STORAGE: WAREHOUSE}
_FIELDS = {Resource.BUDGET: "budget", Resource.STORAGE: "warehouse"}
_PERCENTS = {
    "capacity_percent": phrase("Supplier capacity"),
    "demand_percent": phrase("Demand"),
    "safety_stock_percent": phrase("Safety stock"),
}
_VITAL_TARGETS = (0.2, 0.5, 1.0, 2.0, 3.0, 5.0, 10.0)
_VITAL_HELP = phrase(
    "The chance that a Vital item runs out in a period. Automatic safety stock follows it."
)
_SLIDER_STEPS = 100
_LEAST = phrase("Least that works: {amount}")
_LEAST_OF_BOTH = phrase("Least that works, with the other raised too: {amount}")
_USED = {
    Resource.BUDGET: phrase("Set the budget to {amount}"),
    Resource.STORAGE: phrase("Set the warehouse to {amount}"),
}
_USED_BOTH = phrase("Raised the budget and the warehouse")
_NOT_ALONE = {
    Resource.BUDGET: phrase("More money alone is not enough."),
    Resource.STORAGE: phrase("More space alone is not enough."),
}
_IN_THE_TABLES = phrase(
    "A period budget or storage zone must grow first. See Needs attention on Plan."
)


class Sliders:
    """Takes its place in the sidebar at once. It is filled in when the plan is known or is slow."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._place = st.container(gap="xsmall")
        self._least: dict[Resource, DeltaGenerator] = {}

    def draw(self) -> None:
        workspace = self._workspace
        if self._least or workspace.shown.solution is None:
            return
        plan = workspace.shown.solution.plan
        with self._place:
            for resource in Resource:
                with st.container(border=True, gap=None):
                    amount = _limit(workspace, resource, plan)
                    if resource is Resource.BUDGET or any(x.volume for x in plan.problem.items):
                        self._least[resource] = st.container(key=f"least_{resource}")
                    if resource is Resource.BUDGET:
                        _budget_split(workspace, plan.problem, amount)
            with st.container(border=True, gap=None, key="percents"):
                _percents(workspace, plan.problem)

    def draw_least(self, solution: Solution) -> None:
        plan, cache = solution.plan, self._workspace.solver.cache
        needed = plan.needed
        if plan.cut_short:
            self._note_least(say("not known yet"))
            return
        if solution.is_early:
            self._note_least(say("finding it…"))
            return
        if not plan.rationed:
            job = solution.jobs.start(
                "least limits",
                lambda job: least_limits(plan.problem, cache=cache, cancel=job.cancel),
            )
            if not job.wait(0.05):
                self._note_least(say("finding it…"))
                rerun_when_done(job)
                return
            needed = job.result()
        if "least" not in solution.kept:
            solution.kept["least"] = least_that_works(plan.problem, needed)
        amounts = solution.kept["least"]
        for resource, slot in self._least.items():
            with slot:
                if resource in amounts or plan.rationed:
                    _least(self._workspace, resource, needed, amounts, plan.problem)

    def _note_least(self, text: str) -> None:
        for slot in self._least.values():
            with slot:
                note(say(_LEAST, amount=text))


def _rounded_top(amount: float) -> float:
    """Half as much again, rounded up to a figure that divides into tidy steps."""
    if amount <= 0:
        return 100.0
    unit = 10.0 ** floor(log10(amount * 1.5))
    return next(top for size in (1, 1.5, 2, 3, 4, 5, 10) if (top := size * unit) >= amount * 1.5)


def _limit(workspace: Workspace, resource: Resource, plan: Plan) -> float | None:
    """Gives the amount as it is set now, while `plan` may still be the one before."""
    name, sliders = say(_NAMES[resource]), workspace.state.sliders
    given = limit_of(workspace.state.tables, _SETTINGS[resource])
    moved = sliders.budget if resource is Resource.BUDGET else sliders.warehouse
    amount = given if moved is None else None if moved == inf else moved
    top = _steady_top(workspace, resource, plan, given, amount)
    step = top / _SLIDER_STEPS
    position = top if amount is None else amount
    box, slider = key_for(f"{resource}_box", amount), key_for(f"{resource}_slider", position, top)

    def moved_to(value: float | None) -> None:
        _set_limit(workspace, resource, inf if value is None else value, given)

    unit = plan.problem.currency if resource is Resource.BUDGET else plan.problem.volume_unit
    st.slider(
        f"**{name}** {literal(unit)}".strip(),
        min_value=0.0,
        max_value=top,
        value=float(position),
        step=step,
        format=("%,.0f" if top >= 100 else "%g")
        if words.current() == words.ENGLISH
        else "localized",
        key=slider,
        on_change=when_changed(slider, position, moved_to),
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.number_input(
            say("{name}, exactly", name=name),
            min_value=0.0,
            max_value=LARGEST_NUMBER,
            value=None if amount is None else float(amount),
            step=step,
            format="%.0f" if float(amount or 0).is_integer() else "%g" if top < 1e3 else "%.2f",
            key=box,
            placeholder=say("No limit"),
            label_visibility="collapsed",
            on_change=when_changed(box, amount, moved_to),
        )
        st.button(
            say("No limit"),
            key=f"lift_{resource}",
            type="tertiary",
            disabled=amount is None,
            on_click=_set_limit,
            args=(workspace, resource, inf),
        )
        original = (
            say("no limit") if given is None else wording.amount(given, resource, plan.problem)
        )
        st.button(
            say("Reset"),
            key=f"reset_{resource}",
            type="tertiary",
            help=literal(say("Back to {original}, as in the tables", original=original)),
            disabled=moved is None,
            on_click=workspace.move_sliders,
            args=(
                say("Reset the budget")
                if resource is Resource.BUDGET
                else say("Reset the warehouse"),
            ),
            kwargs={_FIELDS[resource]: None},
        )
    return amount


def _steady_top(
    workspace: Workspace, resource: Resource, plan: Plan, given: float | None, amount: float | None
) -> float:
    """The scale stays as it is while the slider moves, and grows only when it must."""
    if resource is Resource.BUDGET:
        wanted = plan.needed.budget or fsum(plan.spend_by_period)
    else:
        wanted = plan.needed.warehouse or max(plan.storage_by_period())
    tops = st.session_state.setdefault("slider_tops", {})
    key = (workspace.saved.link, resource, given)
    if tops.get(key, -1) < (most := max(given or 0, amount or 0, wanted)):
        tops[key] = _rounded_top(most)
    return float(tops[key])


def _set_limit(
    workspace: Workspace, resource: Resource, amount: float, given: float | None = None
) -> None:
    figure = say("no limit") if amount == inf else wording.number(amount)
    position = {_FIELDS[resource]: None if amount == given else amount}
    workspace.move_sliders(say(_USED[resource], amount=figure), **position)


def _least(
    workspace: Workspace,
    resource: Resource,
    needed: Needed,
    amounts: dict[Resource, float],
    problem: Problem,
) -> None:
    if resource not in amounts:
        note(_NOT_ALONE[resource] if not needed.obstacles else _IN_THE_TABLES)
        return
    least = wording.at_least(amounts[resource], resource, problem)
    label = say(_LEAST_OF_BOTH if needed.together else _LEAST, amount=least)
    chosen = amounts if needed.together else {resource: amounts[resource]}
    st.button(
        literal(label),
        key=f"use_least_{resource}",
        type="tertiary",
        help=say(
            "With this much, only shortfalls that no money or space can avoid are left. Click to "
            "use it."
        ),
        on_click=workspace.move_sliders,
        args=(_USED_BOTH if needed.together else say(_USED[resource], amount=least),),
        kwargs={_FIELDS[each]: amount for each, amount in chosen.items()},
    )


def _budget_split(workspace: Workspace, problem: Problem, budget: float | None) -> None:
    every = workspace.state.sliders.budget_every
    quarter = round(91.3 / problem.calendar.days_per_period)

    def name(periods: int) -> str:
        if not periods:
            ranges = workspace.state.tables.row_count(BUDGETS)
            return (
                say("Split as in the {budgets} table", budgets=say(BUDGETS))
                if ranges
                else say("One budget for the whole plan")
            )
        if periods == quarter:
            return say("Split by quarter ({periods})", periods=counts.periods(periods))
        return (
            say("Split by period")
            if periods == 1
            else say("Split every {periods} periods", periods=periods)
        )

    def chosen(periods: int) -> None:
        workspace.move_sliders(name(periods), budget_every=periods or None)

    st.space("xsmall")
    drop_down(
        say("Split the budget"),
        sorted({*range(problem.periods), every or 0}),
        every or 0,
        "budget_every",
        chosen,
        name,
        disabled=budget is None and not every,
        label_visibility="collapsed",
    )


def _vital_target(workspace: Workspace) -> None:
    tables, moved_to = workspace.state.tables, workspace.state.sliders.vital_target
    if not has_automatic_safety_stock(tables):
        return
    given = limit_of(tables, TARGETS[Ved.VITAL])
    given = CLASS_TARGETS[Ved.VITAL] if given is None else given
    target = given if moved_to is None else moved_to
    key = key_for("vital_target", target, given)

    def moved(percent: float) -> None:
        position = None if percent == given else percent
        workspace.move_sliders(
            say("Set the Vital target to {percent}%", percent=words.exact(percent)),
            vital_target=position,
        )

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.markdown(f"**{say('Vital risk')}**", width=104, help=say(_VITAL_HELP))
        st.select_slider(
            say("Vital risk (%)"),
            sorted({*_VITAL_TARGETS, given, target}),
            target,
            format_func=lambda each: words.percent(each / 100, 3),
            key=key,
            label_visibility="collapsed",
            on_change=when_changed(key, target, moved),
        )


def _percents(workspace: Workspace, problem: Problem) -> None:
    def moved(field: str, percent: int) -> None:
        workspace.move_sliders(
            say(
                "Set {slider} to {percent}%", slider=words.small(_PERCENTS[field]), percent=percent
            ),
            **{field: percent},
        )

    sliders = workspace.state.sliders
    unlimited = [offer.capacity is None for item in problem.items for offer in item.offers]
    for field, name in _PERCENTS.items():
        percent = round(getattr(sliders, field))
        key = key_for(field, percent)
        is_capacity = field == "capacity_percent"
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.markdown(f"**{say(name)}**", width=104)
            st.slider(
                f"{say(name)} (%)",
                min_value=0,
                max_value=200,
                value=percent,
                step=5,
                format="%d%%",
                key=key,
                label_visibility="collapsed",
                on_change=when_changed(key, percent, partial(moved, field)),
                disabled=is_capacity and all(unlimited) and percent == 100,
            )
        if is_capacity and all(unlimited):
            note(say("No offer has a capacity to scale."))
        elif is_capacity and any(unlimited) and percent != 100:
            note(
                say(
                    "Offers with no capacity stay unlimited ({count} of them).",
                    count=sum(unlimited),
                )
            )
    _vital_target(workspace)
    st.button(
        say("Reset all sliders"),
        icon=":material/restart_alt:",
        type="tertiary",
        disabled=sliders == Adjustments(),
        on_click=workspace.do,
        args=(actions.reset_sliders, say("Reset the sliders")),
    )
