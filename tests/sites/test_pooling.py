"""Tables by site as one store's, and the faults in them."""

import pytest

from planner.loading import for_site, problem_of
from planner.tables import (
    InputError,
    Source,
    check,
    history_of,
    limits,
    read,
    set_demand,
    tables_workbook,
)
from tests.sites.districts import monthly, problem, tables_of, transfers, transfers_in
from tests.tables.files import errors_in, warnings_in

TWO = "Site,Item,1,2|North Clinic,A,30,30|South Clinic,A,10,10"
STOCK = "Site,Item,Quantity|North Clinic,A,100|South Clinic,A,7"
AUTUMN = (9, 10, 11)


def said(text, **texts):
    return any(text in warning for warning in warnings_in(tables_of(**texts)))


def test_a_missing_report_is_made_up_from_the_usual_share():
    history = monthly("Use", AUTUMN, N=(60, 120, 90), S=(20, 40, None), W=(None, 40, 30))
    found = problem(history=history)
    assert found.items[0].history == (100, 200, 150)
    assert found.district.reporting_rate == pytest.approx(2 / 3)
    assert [site.missing_since for site in found.district.sites if site.code == "S"] == ["Oct 2026"]
    assert said("of their reports for Nov 2026", history=history)
    assert history_of(tables_of(history=history, input_data=None)).values == ((100, 200, 150),)


def test_a_total_that_would_be_mostly_made_up_is_unknown():
    history = monthly("Use", AUTUMN, N=(90, None, 90), S=(10, 30, 10))
    assert problem(history=history).items[0].history == (100, None, 100)


def test_a_site_that_is_silent_for_a_year_has_no_demand():
    months = ",".join(f"{2025 + n // 12}-{n % 12 + 1:02}" for n in range(15))
    found = problem(history=f"Site,Item,{months}|N,A{',10' * 15}|S,A,10,10{',' * 13}")
    assert found.items[0].history == (20, 20, *[10] * 13)
    assert dict(found.district.spreads[0].shares) == {"N": 1, "S": 0}


def test_days_out_of_stock_do_not_lower_a_sites_share():
    history = monthly("Use,Days out of stock", (4, 6, 9), N=["30,0"] * 3, S=["15,15"] * 3)
    assert dict(problem(history=history).district.spreads[0].shares) == pytest.approx(
        {"N": 0.5, "S": 0.5}
    )


def test_a_sites_demand_is_its_share_of_the_forecast_unless_it_is_given():
    texts = {
        "history": monthly("Use", AUTUMN, N=[75] * 3, S=[25] * 3),
        "stock": "Site,Item,Quantity|N,A,900",
    }
    assert transfers(**texts) == {("N", "S", 25, "stockout")}
    texts["demand"] = "Site,Item,2026-12,2027-01|S,A,60,70"
    assert problem(**texts).items[0].demand == (135, 145)
    assert transfers(**texts) == {("N", "S", 60, "stockout")}


def test_one_site_is_planned_alone():
    items = "Item,VED,Price,Safety stock|A,V,2,20|B,V,2,0"
    demand = f"{TWO}|North Clinic,B,5,5"
    tables = tables_of(input_data=items, demand=demand, stock=STOCK)
    south = problem_of(for_site(tables, "south clinic"))
    found = [(i.demand, i.safety_stock, sum(lot.quantity for lot in i.lots)) for i in south.items]
    assert found == [((10, 10), 5, 7), ((0, 0), 0, 0)]
    assert (south.district, south.site) == (None, "South Clinic")
    assert problem_of(for_site(tables, "all")).items[0].demand == (40, 40)
    assert 'It may be "South Clinic"' in errors_in(for_site(tables, "Sout Clinic"))[0]


def test_a_demand_that_is_typed_is_the_total_or_the_chosen_sites():
    tables = tables_of(demand=TWO, stock=STOCK)
    doubled = set_demand(tables, {"A": (80, 80)})
    assert transfers_in(doubled) == {("North Clinic", "South Clinic", 13, "stockout")}
    south = set_demand(for_site(tables, "South Clinic"), {"A": (1, 2)})
    assert problem_of(for_site(south, "all")).items[0].demand == (31, 32)


def test_case_and_spacing_make_no_new_site():
    texts = {"demand": TWO, "stock": STOCK.replace("South Clinic", "SOUTH-CLINIC")}
    assert problem(**texts).sites == ("North Clinic", "South Clinic")
    assert said('"SOUTH-CLINIC" is taken as the site "South Clinic"', **texts)


@pytest.mark.parametrize("slip", ["Suoth Clinic", "South", "South Clinic HC"])
def test_stock_at_a_site_with_no_demand_gets_its_likely_match(slip):
    texts = {"demand": TWO, "stock": STOCK.replace("South Clinic", slip)}
    assert said('no demand or history. It may be "South Clinic"', **texts)
    assert said("no row for the site South Clinic", **texts)


def test_a_slip_in_a_history_is_named_and_numbered_sites_are_not():
    history = monthly("Use", AUTUMN, Kasungu=(5, 5, None), Kasunga=(None, None, 5), Dowa=[5] * 3)
    assert said('"Kasunga" is planned as a site of its own, but may be "Kasungu"', history=history)
    names = (
        "Ward A",
        "Ward B",
        "Ward 1",
        "Ward 2",
        "Riverside Centre East",
        "Riverside Centre West",
    )
    assert not said("but may be", demand="Site,Item,1|" + "|".join(f"{name},A,1" for name in names))


@pytest.mark.parametrize("name", ["Total", "All sites", "District total", "Kasungu District", ""])
def test_the_total_of_all_sites_is_not_a_site(name):
    found = problem(demand=f"{TWO}|{name},A,40,40", stock=f"{STOCK}|{name},A,107")
    assert found.sites == ("North Clinic", "South Clinic")
    assert (found.items[0].demand, found.items[0].lots[0].quantity) == ((40, 40), 107)


def test_a_site_that_only_happens_to_equal_the_others_stays():
    demand = "Site,Item,1,2,3|Big,A,50,60,70|N,A,30,36,42|S,A,20,24,28"
    assert problem(demand=demand).items[0].demand == (100, 120, 140)
    assert said("sums of all others", demand=demand)
    assert problem(demand=demand, sites="Site,Kind|Big,total|N,|S,").items[0].demand == (50, 60, 70)


def test_a_stores_issues_are_not_use():
    history = monthly("Use", AUTUMN, N=[30] * 3, S=[10] * 3, D=[55] * 3)
    assert problem(history=history, sites="Site,Kind|N,|S,|D,store").items[0].history == (40,) * 3


def test_a_fault_points_at_the_sites_own_row():
    (fault,) = (f for f in check(tables_of(demand=f"{TWO}|West,A,1,lots")) if f.is_error)
    assert (fault.cell, fault.row, fault.column) == ("D4", 2, "2")
    history = monthly("Use", AUTUMN, N=[3] * 3, S=(1, "lots", 1))
    assert "history.csv, D6" in errors_in(tables_of(history=history))[0]
    assert (
        "A at South Clinic is repeated"
        in errors_in(tables_of(demand=f"{TWO}|South Clinic,A,1,1"))[0]
    )


def test_each_sites_own_file_adds_its_rows_and_its_stock():
    north = monthly("Use,Closing stock", AUTUMN, N=["10,70"] * 3)
    south = monthly("Use,Closing stock", AUTUMN[:2], S=["30,500"] * 2)
    found = problem(history_north=north, history_south=south)
    assert (found.items[0].history, found.items[0].lots[0].quantity) == ((40, 40, 40), 570)
    assert found.district.spreads[0].old == ("S",)


def test_a_reports_regions_are_kept_and_all_comes_back_from_the_workbook():
    report = "Region,Facility code,Facility name,Item,Month,Use,Closing stock|" + "|".join(
        f"{site},A,2026-{month},10,30"
        for site in ("Hills,F1,Top", "Coast,F2,Bay")
        for month in ("09", "10", "11")[: 2 + ("F1" in site)]
    )
    tables = tables_of(
        history=report, transfer_decisions="Item,From,To,Decision|A,F1,F2,struck out"
    )
    district = problem_of(tables).district
    assert [(s.code, s.name, s.region) for s in district.sites] == [
        ("F1", "Top", "Hills"),
        ("F2", "Bay", "Coast"),
    ]
    assert problem_of(read([Source("b.xlsx", tables_workbook(tables))]).tables).district == district


def test_too_many_sites_are_refused():
    rows = "|".join(f"S{n},A,1" for n in range(limits.SITES + 1))
    with pytest.raises(InputError, match="2,001 sites, and the limit is 2,000"):
        tables_of(demand=f"Site,Item,1|{rows}")
