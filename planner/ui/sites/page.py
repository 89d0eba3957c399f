"""The Sites page."""

from collections.abc import Sequence
from math import ceil

import streamlit as st

from planner.domain import AuditError
from planner.reports.notice import Severity
from planner.reports.sites.frames import missing_reports
from planner.reports.sites.grid import months_map, site_grid
from planner.reports.sites.summary import site_name, site_tiles
from planner.transfers.moves import moves_of
from planner.ui import display
from planner.ui.sites import transfers
from planner.ui.text import callout, note
from planner.ui.view import View
from planner.words import say

_SITES_A_PAGE, _ITEMS_A_PAGE = 25, 8


def show(view: View) -> None:
    if view.problem.district is None:
        note(
            say("To see the transfers, plan for all sites together: the choice is in the sidebar.")
            if view.problem.site
            else say("For transfers between sites, give Demand or History a column Site.")
        )
        return
    try:
        with st.spinner(say("Working out the transfers…")):
            moves = view.kept("moves", lambda: moves_of(view.plan))
            tiles = site_tiles(view.plan, moves)
    except AuditError as error:
        text = say("The transfers that were found break a rule, so they are not shown.")
        callout(text, Severity.CRITICAL, str(error))
        return
    display.tiles(tiles)
    note(
        say(
            "Buying is planned for all sites' stock and demand together. That assumes that goods "
            "can move between sites within a period."
        )
    )
    labels = [say("Transfers"), say("Months of stock"), say("Missing reports")]
    listed, months, reports = st.tabs(labels, key="sites_tab", on_change="rerun")
    if listed.open:
        with listed:
            transfers.show(view, moves)
    if months.open:
        with months:
            _months(view)
    if reports.open:
        with reports:
            _reports(view)


def _months(view: View) -> None:
    grid, problem = view.kept("site grid", lambda: site_grid(view.plan)), view.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        after = st.segmented_control(
            say("Transfers"),
            [False, True],
            default=True,
            required=True,
            format_func=lambda after: say("After") if after else say("Before"),
            label_visibility="collapsed",
            key="sites_after",
        )
        site_names = [site_name(problem, site) for site in grid.sites]
        sites = _page_of(grid.sites, site_names, say("Find a site"), "site", _SITES_A_PAGE)
        names = {item.code: f"{item.code} {item.name}" for item in problem.items}
        item_names = [names[code] for code in grid.items]
        items = _page_of(grid.items, item_names, say("Find an item"), "item", _ITEMS_A_PAGE)
    if sites and items:
        figure = months_map(grid, problem, sites, items, after=bool(after))
        display.chart(figure, say("Months of stock by site and item"), key="months_map")
    else:
        note(say("Nothing matches."))
    note(
        say(
            "Stock on the shelf now, in months of the site's demand, with the worst first. A site "
            "with no demand shows its units in brackets, and * marks an old report."
        )
    )


def _page_of(
    codes: Sequence[str], names: Sequence[str], label: str, key: str, size: int
) -> list[str]:
    search = st.text_input(
        label,
        type="search",
        placeholder=label,
        label_visibility="collapsed",
        key=f"sites_find_{key}",
        width=150,
    )
    wanted = search.strip().casefold()
    found = [code for code, name in zip(codes, names, strict=True) if wanted in name.casefold()]
    pages = ceil(len(found) / size)
    page = st.pagination(pages, max_visible_pages=3, key=f"{key}_page_{pages}") if pages > 1 else 1
    return found[(page - 1) * size : page * size]


def _reports(view: View) -> None:
    missing = missing_reports(view.problem)
    if missing.empty:
        note(say("No site's report is missing."))
        return
    note(
        say(
            "A missing report is made up from the site's usual share. An old balance counts for "
            "buying, but none of it is moved."
        )
    )
    display.table(missing, say("The sites that have not reported"))
