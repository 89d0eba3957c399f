"""The sidebar's choice between all sites and one."""

from planner.domain import Problem
from planner.tables import set_setting
from planner.tables.schema import SITE
from planner.ui import display
from planner.ui.workspace import Workspace
from planner.words import say


def show(workspace: Workspace, problem: Problem) -> None:
    def choose(site: str) -> None:
        label = (
            say("Planned {site} alone", site=site) if site else say("Planned all sites together")
        )
        workspace.change(lambda tables: set_setting(tables, SITE, site or None), label)

    display.drop_down(
        say("Plan for"),
        ["", *problem.sites],
        problem.site,
        "planned_site",
        choose,
        format_func=lambda site: site or say("All sites together"),
    )
