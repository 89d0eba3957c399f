"""A history past the limit on rows, which is lowered here, reads as a short one does."""

from io import BytesIO, StringIO
from random import Random

import pandas as pd
import pytest

from planner.loading import problem_of
from planner.tables import InputError, Source, limits, read
from planner.tables.reading import long_files

PRICES = Source("prices.csv", b"Code,Price\n007,2\nB,3\n")
HEADER = "year,month,region,site_code,product_code,stock_distributed,stock_end,stock_stockout_days"


def reports():
    draw = Random(1)
    rows = (
        f"{year},{month},R{site % 2},Sité {site},{item},{draw.randint(5, 40)},"
        f"{draw.randint(0, 90)},{draw.choice((0, 0, 0, 6, ''))}"
        for year in (2025, 2026)
        for month in range(1, 13)
        for site in range(6)
        for item in ("007", "B")
        if draw.random() < 0.85
    )
    return "\n".join([HEADER, *rows, ""])


def parquet(text):
    file = BytesIO()
    pd.read_csv(StringIO(text), dtype={"product_code": str}).to_parquet(file)
    return Source("reports.parquet", file.getvalue())


def csv(text, encoding="utf-8"):
    return Source("reports.csv", text.encode(encoding))


def understood(source):
    problem = problem_of(read([source, PRICES]).tables)
    sites = {(site.code, site.region, site.missing_since) for site in problem.district.sites}
    spreads = [(set(each.lots), set(each.old)) for each in problem.district.spreads]
    items = [(i.code, i.history, i.record.closing, i.demand) for i in problem.items]
    return sites, spreads, items


@pytest.fixture
def few_rows(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 50)
    monkeypatch.setattr(long_files, "FIRST_ROWS", 50)


@pytest.mark.parametrize(
    "saved", [csv, parquet, lambda text: csv(text.replace(",", ";"), "cp1252")], ids=range(3)
)
def test_a_long_file_gives_the_same_problem(saved, request):
    expected = understood(csv(reports()))
    assert any(old for _, old in expected[1])
    assert understood(saved(reports())) == expected
    request.getfixturevalue("few_rows")
    assert understood(saved(reports())) == expected


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda text: text + text.splitlines()[1], "Rows 2 and 2"),
        (lambda text: text + "2027,1,R0,Sité 0,B,lots,5,0", "not a plain number"),
        (
            lambda text: text.replace(",", ";") + "2027;1;R0;Sité 0;B;1.200;5;0",
            "not a plain number",
        ),
        (lambda text: text + "2027,13,R0,Sité 0,B,1,5,0", "not a period"),
        (lambda text: text + "2027,1,R0,Sité 0,B,1,5,0,9,9\n", "cannot be read"),
        (lambda text: text.replace("region", "status"), "one row an item, site and period"),
    ],
)
def test_what_a_long_file_cannot_say_plainly_is_refused(few_rows, change, said):
    with pytest.raises(InputError, match=said):
        read([csv(change(reports())), PRICES])


def test_a_long_history_has_a_limit_of_its_own(few_rows, monkeypatch):
    monkeypatch.setattr(limits, "HISTORY_ROWS", 100)
    for source in (csv(reports()), parquet(reports())):
        with pytest.raises(InputError, match="and the limit is 100"):
            read([source, PRICES])


def test_a_damaged_parquet_file_is_refused():
    with pytest.raises(InputError, match=r"reports\.parquet: The file cannot be read"):
        read([Source("reports.parquet", parquet(reports()).data[:-200])])
