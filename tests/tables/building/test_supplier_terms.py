import csv
from pathlib import Path

import pytest

from planner import load, solve
from planner.domain import OrderCalendar, Supplier
from planner.loading import problem_of
from planner.tables import Source, check, read
from planner.tables.writing import tables_workbook
from tests.cycle.stores import NUMBERED, store

CASES = Path(__file__).parents[2] / "cases" / "suppliers"
PRICES = "Item,Supplier,Price"
FUNDED = "Item,VED,Fund|A,Vital,Malaria|B,Vital,"


def built(**texts):
    return problem_of(store(**texts))


def faults(**texts):
    return [(each.is_error, each.cell, each.message) for each in check(store(**texts))]


def offers_of_a(header, *rows, **texts):
    text = "|".join((f"{PRICES},{header}", *rows, "B,Bolt,3" + "," * (header.count(",") + 1)))
    return built(offers=text, **texts).items[0].offers


@pytest.mark.parametrize(
    "row", list(csv.DictReader((CASES / "expected.csv").open())), ids=lambda row: row["case"]
)
def test_known_optima(row):
    plan = solve(load(CASES / row["case"]), gap=0)
    below = [
        sum(s.quantity for s in plan.shortfalls if s.kind == kind)
        for kind in ("service", "safety_stock")
    ]
    assert plan.total_cost == pytest.approx(float(row["optimal_cost"]), abs=0.01)
    assert below == [int(row["units_below_service"]), int(row["units_below_safety_stock"])]
    assert plan.gap == 0


@pytest.mark.parametrize(
    ("name", "header"),
    [
        (
            "suppliers",
            "Supplier,Delivery fee,Free delivery from,Minimum order value,Order every,Next "
            "order,Usually late by",
        ),
        (
            "proveedores",
            "Proveedor,Portes,Envío gratis desde,Pedido mínimo,Pedir cada,Próximo pedido,Días "
            "de retraso",
        ),
        (
            "export",
            "Fournisseur,Frais de port,Franco,Minimum de commande,Commander tous les,Prochaine "
            "commande,Jours de retard",
        ),
    ],
)
def test_a_suppliers_terms(name, header):
    problem = built(**{name: f"{header}|ACME,40,900,300,3 months,2026-12-01,2 weeks|Bolt,,,,,,"})
    [offer] = problem.items[0].offers
    assert problem.suppliers == (Supplier("Acme", 40, 900, 300),)
    assert (offer.calendar, offer.late_days) == (OrderCalendar(3, 3), 14)


def test_a_fee_in_offers_is_the_suppliers_and_not_the_lines():
    problem = built(offers=f"{PRICES},Delivery fee|A,Acme,2,15|B,Acme,3,15")
    assert problem.suppliers == (Supplier("Acme", 15),)
    assert problem.items[0].offers[0].order_cost == 0


def test_a_suppliers_lead_time_and_currency_are_defaults():
    own, default = offers_of_a(
        "Lead time,Currency,Minimum order",
        "A,Acme,2,0,USD,",
        "A,Acme,1,,,50",
        suppliers="Supplier,Lead time,Currency|Acme,60 days,EUR",
        exchange_rates="Currency,Rate|EUR,1.1",
        settings="Setting,Value|Currency,USD",
    )
    assert (own.lead_time, own.price, own.currency) == (0, 2, "")
    assert (default.lead_time, default.price, default.currency) == (2, 1.1, "EUR")


@pytest.mark.parametrize(
    "offers",
    [
        f"{PRICES},Moneda|A,Acme,2,eur|B,Bolt,3,USD",
        f"{PRICES}|A,Acme,€2|B,Bolt,3 USD",
        "Item,Supplier,Price (EUR)|A,Acme,2|B,Bolt,2",
    ],
)
def test_a_price_is_converted_wherever_its_currency_stands(offers):
    problem = built(
        offers=offers, fx="Currency,Rate|EUR,1.5", settings="Setting,Value|Currency,USD"
    )
    assert [item.lowest_price for item in problem.items] == [3, 3]


def test_one_currency_throughout_is_the_plans():
    problem = built(offers=f"{PRICES},Currency|A,Acme,2,KES|B,Bolt,3,KES")
    assert [item.lowest_price for item in problem.items] == [2, 3]
    abroad = f"{PRICES},Currency|A,Acme,2,KES|B,Bolt,3,USD"
    assert built(offers=abroad, exchange_rates="Currency,Rate|USD,130").currency == "KES"


@pytest.mark.parametrize(
    "header",
    [
        "Valid from,Valid to",
        "Vigencia desde,Vigencia hasta",
        "Start date,End date",
        "Début du contrat,Fin du contrat",
    ],
)
def test_a_row_holds_in_the_periods_whose_first_day_is_between_its_dates(header):
    rows = (
        "A,Acme,1,2026-01-01,2026-12-31",
        "A,Acme,2,2027-01-01,2027-02-14",
        "A,Acme,3,2027-02-15,2027-04-01",
    )
    held = [(o.price, o.valid_from, o.valid_to) for o in offers_of_a(header, *rows)]
    assert held == [(2, 1, 2), (3, 3, 4)]


@pytest.mark.parametrize(
    ("header", "rows"),
    [("Valid from", ("A,Acme,2,", "A,Acme,3,3")), ("Valid to", ("A,Acme,2,2", "A,Acme,3,"))],
)
def test_prices_with_an_open_end_follow_one_another(header, rows):
    held = [
        (o.price, o.valid_from, o.valid_to) for o in offers_of_a(header, *rows, demand=NUMBERED)
    ]
    assert held == [(2, 1, 2), (3, 3, None)]


def test_inactive_rows_are_left_out_and_stay_in_the_table():
    offers = (
        f"{PRICES},Active,Shelf life on delivery|A,Acme,1,discontinued,|A,Bolt,2,yes,90 "
        "days|B,Bolt,3,,"
    )
    tables = store(offers=offers)
    [offer] = problem_of(tables).items[0].offers
    assert (offer.supplier, offer.useful_life, tables.row_count("Offers")) == ("Bolt", 2, 3)
    assert any("not active is left out, for item A" in said for *_, said in faults(offers=offers))


def test_funds_that_no_item_names_add_up_to_the_general_money():
    budgets = "From,To,Amount,Donor|1,4,100,malaria|1,4,20,|1,4,30,County|1,4,40,Fees|1,2,5,"
    book = "Order number,Supplier,Item,Period,Quantity,Price,Due|P1,Acme,A,1,4,2,2|P1,Acme,,1,1,3,2"
    problem = built(input_data=FUNDED, budgets=budgets, order_book=book)
    assert [(b.fund, b.last, b.amount, b.charged.total) for b in problem.period_budgets] == [
        ("Malaria", 4, 100, 8),
        ("", 4, 90, 3),
        ("", 2, 5, 3),
    ]


def test_a_fund_pays_nothing_before_it_begins():
    problem = built(input_data=FUNDED, budgets="From,To,Amount,Fund|3,4,100,Malaria")
    assert [(b.first, b.last, b.amount) for b in problem.period_budgets] == [(3, 4, 100), (1, 2, 0)]


def test_a_supplier_who_is_late_widens_automatic_safety_stock():
    def floor(**texts):
        demand = "Item,Standard deviation,1,2|A,10,90,90|B,0,1,1"
        return (
            built(input_data="Item,VED|A,Vital|B,Vital", demand=demand, **texts)
            .items[0]
            .safety_floors[0]
        )

    assert floor(suppliers="Supplier,Usually late by|Acme,10") == floor() + 30


@pytest.mark.parametrize(
    ("texts", "cell", "said"),
    [
        ({"suppliers": "Supplier,Delivery fee|Acmee,5"}, "A2", 'If it is "Acme", spell it so'),
        ({"suppliers": "Supplier,Delivery fee|Acme,5|ACME,6"}, "A3", "is repeated"),
        ({"suppliers": "Supplier,Order every|Acme,0"}, "B2", "Enter 1 or more"),
        ({"offers": f"{PRICES},Currency|A,Acme,2,USD|B,Bolt,3,EUR"}, "D3", '"EUR" has no rate'),
        (
            {
                "offers": f"{PRICES},Currency|A,Acme,2,EUR|B,Bolt,3,",
                "settings": "Setting,Value|Currency,KES",
            },
            "D2",
            "Exchange rates",
        ),
        (
            {"suppliers": "Supplier,Currency|Acme,EUR", "settings": "Setting,Value|Currency,$"},
            "B2",
            "has no rate",
        ),
        ({"exchange_rates": "Currency,Rate|EUR,0"}, "B2", "The rate is 0"),
        (
            {"offers": f"{PRICES},Valid from,Valid to|A,Acme,2,3,2|B,Bolt,3,,"},
            "E2",
            "ends before it begins",
        ),
        (
            {
                "offers": f"{PRICES},Valid from,Valid to|A,Acme,2,2027-01-01,2027-02-15|A,Acme,"
                f"3,2027-02-15,|B,Bolt,3,,"
            },
            "D3",
            "two prices for item A on the same day",
        ),
        (
            {"input_data": FUNDED, "budgets": "From,To,Amount,Fund|1,4,9,Malria"},
            "C2",
            'If it is "Malria"',
        ),
        ({"input_data": FUNDED, "budgets": "From,To,Amount|1,4,9"}, "C2", "has no money"),
        (
            {
                "suppliers": "Supplier,Order every|Acme,2",
                "locked_orders": "Item,Period,Quantity|A,2,5",
            },
            "B2",
            "takes no order",
        ),
    ],
)
def test_errors_name_their_cell_and_remedy(texts, cell, said):
    [(own, message)] = [(own, message) for is_error, own, message in faults(**texts) if is_error]
    assert own == cell
    assert said in message


@pytest.mark.parametrize(
    ("texts", "said"),
    [
        ({"suppliers": "Supplier,Delivery fee|Acme,5"}, "Bolt is not in Suppliers"),
        ({"suppliers": "Supplier,Delivery fee|Zenith,5"}, 'No offer is from "Zenith"'),
        ({"offers": f"{PRICES},Delivery fee|A,Acme,2,5|B,Acme,3,9"}, "9 is charged on each order"),
        (
            {"offers": f"{PRICES},Valid to|A,Acme,2,2027-02-01|B,Bolt,3,", "demand": NUMBERED},
            "Give a Start date",
        ),
        ({"input_data": FUNDED}, "only the overall budget limits it"),
        ({"input_data": FUNDED, "budgets": "From,To,Amount,Fund|1,4,0,Malaria"}, "has no money"),
        ({"input_data": FUNDED, "budgets": "From,To,Amount,Fund|1,2,9,Malaria"}, "does not limit"),
    ],
)
def test_warnings(texts, said):
    found = faults(**texts)
    assert not any(is_error for is_error, *_ in found)
    assert any(said in message for *_, message in found)


def test_every_term_survives_the_workbook():
    tables = store(
        input_data=FUNDED,
        offers=f"{PRICES},Currency,Valid from,Valid to,Active,Shelf life on delivery|A,Acme,2,"
        f"EUR,2027-01-01,2027-02-28,yes,3|A,Bolt,1,,,,no,|B,Bolt,3,,,,,",
        suppliers="Supplier,Delivery fee,Free delivery from,Minimum order value,Order every,"
        "Next order,Lead time,Usually late by|Acme,4,90,30,2,2027-02,1,5|Bolt,,,,,,,",
        exchange_rates="Currency,Rate|EUR,1.08",
        budgets="From,To,Amount,Fund|1,4,900,Malaria",
    )
    again = read([Source("plan.xlsx", tables_workbook(tables))]).tables
    before, after = problem_of(tables), problem_of(again)
    assert (after.items, after.suppliers, after.period_budgets) == (
        before.items,
        before.suppliers,
        before.period_budgets,
    )
    assert again.row_count("Offers") == 3
