"""Small stores from lines of text, and the steps of a month on them."""

from datetime import date

from planner.cycle import NO_UPDATES, move_on, read_updates, send_orders
from planner.loading import problem_of
from planner.optimize import solve
from planner.tables import Source, read

TODAY = date(2027, 1, 5)
ITEMS = "Item,VED,Safety stock,Initial inventory|A,Vital,0,100|B,Vital,0,50"
OFFERS = "Item,Supplier,Price,Lead time|A,Acme,2,1|B,Bolt,3,1"
DATED = "Item,2027-01,2027-02,2027-03,2027-04|A,100,110,120,130|B,50,50,50,50"
NUMBERED = "Item,1,2,3,4|A,100,110,120,130|B,50,50,50,50"
BOOK = "Order number,Supplier,Item,Ordered,Period,Quantity,Price,Due,Received,Status"


def files(**texts):
    """A bar ends a row."""
    return [Source(f"{name}.csv", text.replace("|", "\n").encode()) for name, text in texts.items()]


def store(**texts):
    return read(files(**{"input_data": ITEMS, "offers": OFFERS, "demand": DATED} | texts)).tables


def planned(tables):
    return solve(problem_of(tables))


def sent(tables, suppliers=None, today=TODAY):
    return send_orders(tables, planned(tables), today, suppliers).tables


def moved(tables, periods=1, ticks=None, answers=None, **texts):
    updates = read_updates(tables, files(**texts), periods, answers) if texts else NO_UPDATES
    return move_on(tables, planned(tables), updates, ticks, periods)


def rows(tables, name, *columns):
    return list(zip(*(tables.contents[name].columns[column] for column in columns), strict=True))


def lines(plan):
    return [(line.item, line.supplier, line.period, line.quantity) for line in plan.orders]


def said(result):
    return " ".join(change.text for change in result.changes)
