"""Small districts, written on one line with | between the rows."""

from planner import solve
from planner.loading import problem_of
from planner.reports.json_plan import plan_json
from planner.tables import read
from tests.tables.files import text_files

NOTHING_COMES = "Item,VED,Price,Lead time,Safety stock|A,V,2,9,0"


def tables_of(**texts):
    texts = {"input_data": NOTHING_COMES, "demand": None} | texts
    files = text_files(**{name: text and text.replace("|", "\n") for name, text in texts.items()})
    return read(files).tables


def problem(**texts):
    return problem_of(tables_of(**texts))


def transfers(**texts):
    return transfers_in(tables_of(**texts))


def transfers_in(tables):
    listed = plan_json(solve(problem_of(tables)))["transfers"]
    return {(each["from"], each["to"], each["quantity"], each["reason"]) for each in listed}


def monthly(header, months, **sites):
    """Each site's cells after its month, or None for no report."""
    rows = (
        f"{site},A,2026-{month:02},{cells}"
        for site, own in sites.items()
        for month, cells in zip(months, own, strict=True)
        if cells is not None
    )
    return "|".join([f"Site,Item,Month,{header}", *rows])
