"""The first sheet: the state of the plan, its key figures, its limits and its suppliers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from planner.domain import Plan, Problem, Resource
from planner.reports import frames, wording
from planner.reports.attention import digest
from planner.reports.excel.page import (
    DECIMAL,
    PARAGRAPH,
    PLAIN,
    SHARE,
    TITLE,
    VOLUME,
    WHOLE,
    Look,
    Page,
)
from planner.reports.excel.table import columns_of, write_body
from planner.reports.headline import headline, proof, tone
from planner.reports.key_figures import SERVICE_HELP, key_figures
from planner.reports.notice import Notice, Severity
from planner.reports.sheet import Sheet
from planner.tables.memory_workbook import MemoryWorkbook
from planner.words import counts, phrase, say, sentences

_WIDTHS = (34, 19, 19, 19, 33)
_TONES = {
    Severity.CRITICAL: "F8D9CC",
    Severity.SERIOUS: "FBE5C8",
    Severity.WARNING: "FFF4CC",
    Severity.NOTE: "DDEFE6",
}
_MOST_NOTICES = 6


def write_summary(
    workbook: MemoryWorkbook,
    name: str,
    plan: Plan,
    notices: Sequence[Notice],
    supplier_sheets: Mapping[str, str],
) -> None:
    tables = (*_limits(plan), Sheet(say("Purchase orders"), _suppliers(plan, supplier_sheets)))
    further = max(len(table.frame.columns) for table in tables) - len(_WIDTHS)
    page = Page(workbook, name, (*_WIDTHS, *[_WIDTHS[1]] * further), gridlines=False)
    page.row([say("Order plan")], [TITLE])
    page.paragraph(_scope(plan.problem))
    page.row()
    page.paragraph(headline(plan), Look(bold=True, size=12, wrap=True, fill=_TONES[tone(plan)]))
    page.paragraph(proof(plan))
    _write_figures(page, plan)
    for table in tables:
        _write_table(page, plan, table)
    page.section(say("Needs attention"))
    for notice in digest(notices, per_topic=2)[:_MOST_NOTICES]:
        page.paragraph(say("{label}: {text}", label=notice.severity.label, text=notice.text))
    page.paragraph(
        say("The whole list is on the sheet Attention."), replace(PARAGRAPH, colour="595959")
    )


def _scope(problem: Problem) -> str:
    periods = wording.periods(problem, range(1, problem.periods + 1))
    return sentences(
        f"{counts.items(len(problem.items))}, {periods}.",
        say("Money is in {currency}.", currency=problem.currency) if problem.currency else "",
        say("Volume is in {volume_unit}.", volume_unit=problem.volume_unit)
        if problem.volume_unit
        else "",
    )


def _write_figures(page: Page, plan: Plan) -> None:
    figures, costs = key_figures(plan), plan.costs

    def line(label: str, value: float, number_format: str, look: Look = PLAIN) -> None:
        page.row([label, value], [look, replace(look, format=number_format)])

    page.section(say("Cost"))
    line(say("Purchases"), costs.purchase, DECIMAL)
    line(say("Order costs"), costs.ordering, DECIMAL)
    line(say("Inventory cost"), costs.holding, DECIMAL)
    line(say("Stock-out cost"), costs.stockout, DECIMAL)
    line(say("Total cost"), costs.total, DECIMAL, Look(bold=True, line="above"))
    page.section(say("Key figures"))
    line(say("Budget used"), figures.spend, DECIMAL)
    line(say("Peak storage"), figures.peak_storage, VOLUME)
    line(say("Expiry loss"), figures.expiry_loss, DECIMAL)
    line(say("Items short"), figures.items_short, WHOLE)
    line(say("Items below safety stock"), figures.items_below_safety_stock, WHOLE)
    for ved, share in figures.service.items():
        line(say("{ved} service", ved=say(ved)), share, SHARE)
    page.paragraph(
        say("{label}: {text}", label=say("Service"), text=SERVICE_HELP),
        replace(PARAGRAPH, colour="595959"),
    )


def _limits(plan: Plan) -> list[Sheet]:
    budgets = frames.limits(plan, Resource.BUDGET).drop(columns=["From", "To"])
    stores = frames.limits(plan, Resource.STORAGE).drop(columns=["From", "To"])
    if any(use.limit.charged.total for use in plan.limit_use):
        budgets = frames.budgets(plan)
    volumes = dict.fromkeys(stores.columns, VOLUME)
    return [
        Sheet(say("Budgets"), budgets),
        Sheet(say("Stores at their fullest"), stores, formats=volumes),
    ]


def _suppliers(plan: Plan, sheets: Mapping[str, str]) -> pd.DataFrame:
    whole = frames.by_supplier(plan)
    first = frames.by_supplier(plan, 1).set_index("Supplier")["Total"]
    return pd.DataFrame(
        {
            phrase("Supplier"): whole["Supplier"],
            say("To order in {period}", period=wording.period(plan.problem, 1)): (
                whole["Supplier"].map(first).astype(float).fillna(0)
            ),
            phrase("In all periods"): whole["Total"],
            phrase("Order lines"): whole["Lines"],
            phrase("Sheet"): whole["Supplier"].map(lambda name: sheets.get(name, "")),
        }
    )


def _write_table(page: Page, plan: Plan, table: Sheet) -> None:
    if table.frame.empty:
        return
    columns = columns_of(table, plan.problem.calendar)
    looks = {columns[0].name: Look(wrap=True), phrase("Sheet"): Look(align="right")}
    columns = [replace(each, look=looks.get(each.name, each.look)) for each in columns]
    page.section(table.name)
    page.header([say(each.name) for each in columns], [each.look for each in columns])
    write_body(page, columns)
