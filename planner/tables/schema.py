"""Every table, column and setting. The reader, editor, template and manual all follow it."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from planner.domain import DEFAULT_RATIONING_ORDER, Ved

INPUT = "Input data"
DEMAND = "Demand"
SETTINGS = "Settings"
VED = "VED"
OFFERS = "Offers"
STOCK = "Stock"
OPEN_ORDERS = "Open orders"
LOCKS = "Locked orders"
BUDGETS = "Budgets"
STORAGE = "Storage"
HISTORY = "History"
DAYS_OUT = "Days out of stock"
PAST_STOCK = "Closing stock"
ANSWERS = "Answers"
SUPPLIERS = "Suppliers"
RATES_TABLE = "Exchange rates"
ORDER_BOOK = "Order book"
RECEIPTS = "Receipts"
LAST_PLAN = "Last plan"
SITES = "Sites"
DECISIONS = "Transfer decisions"
PAST_TABLES = (HISTORY, DAYS_OUT, PAST_STOCK)
BY_SITE = (DEMAND, *PAST_TABLES, STOCK, OPEN_ORDERS)

BUDGET = "Budget"
WAREHOUSE = "Warehouse capacity"
DECIMAL_MARK = "Decimal mark"
DATE_ORDER = "Date order"
HOLD_BACK = "Hold stock back"
WHERE_BLANK = "Safety stock where blank"
MOST_AUTOMATIC = "Most automatic safety stock"
AFTER_LAST = "After the last period"
INSIDE_A_PERIOD = "Dates inside a period"
OVERDUE_LIMIT = "Overdue limit"
CORRECT_HISTORY = "Correct history"
FORECAST_SCALE = "Forecast scale"
BUFFER_SCALE = "Safety stock scale"
BUDGET_SPENT = "Budget spent"
BUDGET_FROM = "Budget from"
BUDGET_UNTIL = "Budget until"
STOCK_IS = "Stock figures"
COUNTED_ON = "Stock counted on"
BUYER_NAME = "Buyer name"
BUYER_ADDRESS = "Buyer address"
DELIVER_TO = "Deliver to"
LEAST_SHELF_LIFE = "Least shelf life"
ORDER_NOTE = "Purchase order note"
PAPER = "Paper size"
SMALLEST_TRANSFER = "Smallest transfer"
TARGETS = {ved: f"{ved} stock-out target" for ved in Ved}

SAFETY_MONTHS = "Safety stock (months)"
MAXIMUM_MONTHS = "Maximum stock (months)"
MONTHLY_USE = "Average monthly consumption"
FALL_IN_USE = "Fall in use"
EARLIER_QUANTITY = "Last period's quantity"
EXPECTED_USE = "Expected use"
ORDER_NUMBER = "Order number"
DELIVERY_FEE = "Delivery fee"
FREE_FROM = "Free delivery from"
MINIMUM_VALUE = "Minimum order value"
ORDER_EVERY = "Order every"
NEXT_ORDER = "Next order"
LATE_BY = "Usually late by"
VALID_FROM = "Valid from"
VALID_TO = "Valid to"
ACTIVE = "Active"
CURRENCY = "Currency"
LIFE_ON_DELIVERY = "Shelf life on delivery"
FUND = "Fund"
SUPPLIERS_CODE = "Supplier's code"
SITE = "Site"
SITE_MONTHS = "Months of stock"
EQUIVALENT_GROUP, EQUIVALENT_TO, COUNTS_AS = "Equivalent group", "Equivalent to", "Counts as"
OLD_REPORT = "Old report"
CONFIRMED, STRUCK_OUT = "confirmed", "struck out"

FORMAT = 2
FORMAT_1_SETTINGS = {
    HOLD_BACK: "yes",
    WHERE_BLANK: "none",
    AFTER_LAST: "ends",
    INSIDE_A_PERIOD: "whole periods",
    OVERDUE_LIMIT: "no limit",
    CORRECT_HISTORY: "no",
}


class Kind(Enum):
    TEXT = auto()
    CHOICE = auto()
    NUMBER = auto()
    UNITS = auto()
    PERCENT = auto()
    DURATION = auto()
    PERIOD = auto()

    @property
    def is_numeric(self) -> bool:
        return self in (Kind.NUMBER, Kind.UNITS, Kind.PERCENT, Kind.DURATION)


@dataclass(frozen=True, slots=True)
class Column:
    """`default` says in words what a blank means.

    "No limit" stands for a blank that is unlimited, and "n/a" also for one that may not apply.
    A column that `is_per_period` also takes a rate such as "12 a year".
    """

    name: str
    kind: Kind
    help: str
    unit: str = ""
    default: str = ""
    example: str = ""
    required: bool = False
    options: tuple[str, ...] = ()
    blank_is_unlimited: bool = False
    may_not_apply: bool = False
    is_per_period: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    """With `has_periods`, one more column a period follows the item's code."""

    name: str
    help: str
    columns: tuple[Column, ...]
    has_periods: bool = False

    @property
    def column_names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    def column(self, name: str) -> Column:
        """Any name that is not listed is a period's."""
        listed = next((column for column in self.columns if column.name == name), None)
        if listed is None and not self.has_periods:
            raise KeyError(f"{self.name} has no column {name!r}.")
        meaning, unit = _BY_PERIOD.get(self.name, ("Units used in this period.", "units"))
        is_past = self.name in PAST_TABLES
        return listed or Column(name, Kind.NUMBER, meaning, unit, may_not_apply=is_past)


def _limit(name: str, kind: Kind, help: str, unit: str, default: str, example: str) -> Column:
    return Column(name, kind, help, unit, default, example, blank_is_unlimited=True)


def _needed(name: str, kind: Kind, help: str, unit: str, example: str) -> Column:
    return Column(name, kind, help, unit, example=example, required=True)


CLASS_SERVICE_LEVELS = {Ved.VITAL: 100.0, Ved.ESSENTIAL: 90.0, Ved.DESIRABLE: 85.0}
CLASS_STOCKOUT_FACTORS = {Ved.VITAL: 3.0, Ved.ESSENTIAL: 2.0, Ved.DESIRABLE: 1.5}
CLASS_TARGETS = {Ved.VITAL: 2.0, Ved.ESSENTIAL: 5.0, Ved.DESIRABLE: 10.0}
OVERDUE_DAYS = 90.0
_WHEN = "period or date"
_BY_PERIOD = {
    DAYS_OUT: ("Days of this period with no stock.", "days"),
    PAST_STOCK: ("Units left at the end of this period.", "units"),
}

# fmt: off
_ITEM = _needed("Item", Kind.TEXT, "The item's code, the same in every table.", "", "AMX500")
_NAME = Column("Name", Kind.TEXT, "What people call the item.", example="Amoxicillin 500 mg")
_VED = Column("VED", Kind.CHOICE, "How much a shortage matters. It decides who goes without "
              "when money or space is short.", "", "Essential", "Vital",
              options=tuple(ved.value for ved in Ved))
_SUPPLIER = Column("Supplier", Kind.TEXT, "Who sells it.", example="Central Medical Stores")
_TERMS = (
    _SUPPLIER,
    Column("Price", Kind.NUMBER, "The price of one unit. Give this or the pack price.",
           "money per unit", example="0.08"),
    Column("Pack price", Kind.NUMBER, "The price of one whole pack.", "money per pack",
           example="8"),
    Column("Pack size", Kind.UNITS, "Orders are whole packs of this many units.", "units", "1",
           "100"),
    Column("Supplier capacity", Kind.UNITS, "The most that can be ordered in one period.",
           "units", "no limit", "20000", blank_is_unlimited=True, is_per_period=True),
    Column("Minimum order", Kind.UNITS, "An order is nothing, or at least this.", "units", "0",
           "500", may_not_apply=True),
    Column("Lead time", Kind.DURATION, 'From order to delivery. "45 days" is rounded to the '
           "nearest period.", "periods", "0", "1"),
    Column("Order cost", Kind.NUMBER, "A fixed charge on each order line.", "money", "0", "15",
           may_not_apply=True),
)
_DELIVERY_FEE = Column(DELIVERY_FEE, Kind.NUMBER, "Charged once for all that is ordered from the "
                       "supplier in one period.", "money", example="40", may_not_apply=True)
_DATED_TERMS = (
    Column(CURRENCY, Kind.TEXT, "That of the price. Exchange rates converts it.", "",
           "the supplier's, else the plan's", "EUR"),
    Column(VALID_FROM, Kind.PERIOD, "It can be ordered in the periods whose first day is on or "
           "after this.", _WHEN, example="2027-01-01"),
    Column(VALID_TO, Kind.PERIOD, "It can be ordered in the periods whose first day is on or "
           "before this.", _WHEN, example="2027-06-30", blank_is_unlimited=True),
    _DELIVERY_FEE,
)
_EXPIRES = _limit("Expires", Kind.PERIOD, "The last usable period, or the expiry date. A lot "
                  "serves the demand that falls before its date.", _WHEN,
                  "from the useful life", "2027-05-31")

_SITE = Column(SITE, Kind.TEXT, "The facility, ward or store, where there are several.",
               example="North Clinic")
_ORDER_NUMBER = _needed(ORDER_NUMBER, Kind.TEXT, "The purchase order's number.", "", "PO-0012")

SETTING_FIELDS = {column.name: column for column in (
    _limit(BUDGET, Kind.NUMBER, "The most that may be spent over all periods.", "money",
           "no limit", "250000"),
    _limit(WAREHOUSE, Kind.NUMBER, "The space for all items together.", "volume", "no limit",
           "40000"),
    Column("Periods", Kind.UNITS, "How many periods to plan.", "periods",
           "all of Demand, or 12 with only History", "12"),
    Column(BUDGET_SPENT, Kind.NUMBER, "What has been spent of the Budget, apart from the order "
           "book.", "money", "0", "12000"),
    Column(BUDGET_FROM, Kind.PERIOD, "The first period that the Budget pays for.", _WHEN,
           "the first planned period", "2027-01-01"),
    Column(BUDGET_UNTIL, Kind.PERIOD, "The last period that the Budget pays for.", _WHEN,
           "the last planned period", "2027-12-31"),
    Column("Budget includes holding", Kind.CHOICE, "Whether inventory cost is paid out of the "
           "budgets.", "", "yes where Input data gives inventory costs, else no", "no",
           options=("yes", "no")),
    Column("Holding rate", Kind.PERCENT, "What keeping stock costs, where an item has no "
           "inventory cost.", "% of the price a year", "25", "20"),
    Column("Days per period", Kind.NUMBER, "The length of a period.", "days",
           "from the dates, else 30", "7"),
    Column("Start date", Kind.PERIOD, "The first day of period 1, where Demand has numbered "
           "periods and other tables have dates.", "date", "", "2027-01-01"),
    Column("Currency", Kind.TEXT, "Shown beside amounts of money.", example="USD"),
    Column("Volume unit", Kind.TEXT, "The unit of all volumes. Those that a file gives in "
           "cm3, ml, litres, m3 or ft3 are converted to it.", example="litres"),
    *(Column(f"{ved} service level", Kind.PERCENT, f"For {ved} items that have none.", "%",
             f"{level:g}", "95") for ved, level in CLASS_SERVICE_LEVELS.items()),
    *(Column(f"{ved} stock-out factor", Kind.NUMBER, f"For {ved} items with no stock-out cost.",
             "× price", f"{factor:g}", "4") for ved, factor in CLASS_STOCKOUT_FACTORS.items()),
    Column(HOLD_BACK, Kind.CHOICE, "Whether demand above the service level may be refused while "
           "stock is on the shelf.", "", "yes where Input data gives service levels and stock-out "
           "costs, else no", "no", options=("yes", "no")),
    Column(WHERE_BLANK, Kind.NUMBER, "For items that have none: a number of months, none, or "
           "automatic, which sizes it from the errors of the forecast.", "months", "automatic",
           "2", options=("automatic", "none")),
    *(Column(TARGETS[ved], Kind.PERCENT, f"The chance of running out in a period that automatic "
             f"safety stock allows {ved} items.", "%", f"{target:g}", "3")
      for ved, target in CLASS_TARGETS.items()),
    Column(MOST_AUTOMATIC, Kind.NUMBER, "Automatic safety stock is never more than this.",
           "months", "5", "4"),
    _limit(MAXIMUM_MONTHS, Kind.NUMBER, "For items that have none.", "months", "no limit", "9"),
    Column(AFTER_LAST, Kind.CHOICE, "Whether the plan also orders for the demand that comes "
           "after it, as far as lead times need.", "", "continues where periods have dates or "
           "demand is forecast, else ends", "ends", options=("continues", "ends")),
    Column(INSIDE_A_PERIOD, Kind.CHOICE, "By day, an open order counts from the nearest period "
           "start, and a lot serves until its date. By whole periods, an order counts for all of "
           "its period, and a lot only for periods that it outlasts.", "", "by day",
           "whole periods", options=("by day", "whole periods")),
    Column(OVERDUE_LIMIT, Kind.NUMBER, "An open order that is later than this on the plan's first "
           'day is not counted. "no limit" counts them all.', "days", "90", "60",
           options=("no limit",)),
    Column(CORRECT_HISTORY, Kind.CHOICE, "Whether past use is corrected for stock-outs, and an "
           "erratic one evened out, before it is forecast from.", "", "yes", "no",
           options=("yes", "no")),
    Column(FORECAST_SCALE, Kind.PERCENT, "Multiplies every forecast. The demand slider sets it.",
           "%", "100", "110"),
    Column(BUFFER_SCALE, Kind.PERCENT, "Multiplies safety stocks that are automatic or in months. "
           "The safety stock slider sets it.", "%", "100", "110"),
    Column("Rationing order", Kind.TEXT, "What to protect first when money or space is short. "
           "Levels left out follow in their usual order. Where any safety stock is automatic, "
           "Vital safety stock comes second by default.", "",
           ", ".join(map(str, DEFAULT_RATIONING_ORDER)), "Vital service, Vital safety stock"),
    Column("Full fill rate", Kind.PERCENT, "The fill rate that stands for 100% service when "
           "demand is uncertain.", "%", "99.5", "99.9"),
    Column(STOCK_IS, Kind.CHOICE, "A period that starts with no count has an estimate.", "",
           "counted", "estimated", options=("counted", "estimated")),
    Column(COUNTED_ON, Kind.PERIOD, "The date of the last stock count. An older one is asked "
           "about.", "date", "", "2026-12-31"),
    Column(BUYER_NAME, Kind.TEXT, "Heads each purchase order.", example="Lakeside Hospital"),
    Column(BUYER_ADDRESS, Kind.TEXT, "Where invoices go.", example="PO Box 12, Lakeside"),
    Column(DELIVER_TO, Kind.TEXT, "Where the goods go.", "", "the buyer's address",
           "Main store, Gate 2"),
    Column(LEAST_SHELF_LIFE, Kind.TEXT, "The least shelf life accepted on delivery, as purchase "
           "orders state it.", example="18 months"),
    Column(ORDER_NOTE, Kind.TEXT, "Printed at the foot of each purchase order.",
           example="Quote the order number on the invoice."),
    Column(PAPER, Kind.CHOICE, "For purchase orders.", "", "A4", "Letter",
           options=("A4", "Letter")),
    Column(SITE, Kind.TEXT, "Plans this site alone.", "", "all sites together", "North Clinic"),
    Column(SMALLEST_TRANSFER, Kind.NUMBER, "A transfer that is worth less is made only to meet "
           "period 1's demand.", "money", "0", "20"),
    Column(DECIMAL_MARK, Kind.CHOICE, "Decides numbers such as 1,200 that can be read two ways.",
           "", "from the column", "comma", options=("point", "comma")),
    Column(DATE_ORDER, Kind.CHOICE, "Decides dates such as 01/11/2026 that can be read two ways.",
           "", "from the column", "day first", options=("day first", "month first")),
)}

SCHEMA = {table.name: table for table in (
    Table(INPUT, "One row an item. An item with one supplier can have its terms here, and needs "
          "no row in Offers.", (
        _ITEM, _NAME, _VED,
        Column("Safety stock", Kind.UNITS, "The least stock to have at the end of each period.",
               "units", "from its months, else as Safety stock where blank says", "400"),
        Column(SAFETY_MONTHS, Kind.NUMBER, "Safety stock as months of the coming demand, where "
               "it is not given in units.", "months", example="2", may_not_apply=True),
        _limit(MAXIMUM_MONTHS, Kind.NUMBER, "No order lifts closing stock above this, unless a "
               "pack, a minimum order or a floor needs that.", "months", "", "9"),
        Column(MONTHLY_USE, Kind.NUMBER, "A flat demand, for an item with no row in Demand.",
               "units a month", example="900", may_not_apply=True),
        Column(FALL_IN_USE, Kind.CHOICE, "Why use has collapsed at the end of the item's history, "
               "if the plan guesses wrongly.", example="real", options=("stock-out", "real")),
        Column("Initial inventory", Kind.UNITS, "Stock on hand now. Lots in Stock take its "
               "place.", "units", "0", "1300"),
        replace(_EXPIRES, help="When the initial inventory expires, as in Stock."),
        _limit("Useful life", Kind.DURATION, "How long a delivery lasts, counting the period it "
               'arrives in. "540 days" is rounded down, to 1 period at least.', "periods",
               "never expires", "18"),
        Column("Inventory cost", Kind.NUMBER, "The cost of keeping one unit for one period.",
               "money per unit and period", "holding rate × price", "0.002", is_per_period=True),
        Column("Stock-out cost", Kind.NUMBER, "The cost of each unit of demand that is not met.",
               "money per unit", "3, 2 or 1.5 × price, by class", "0.5"),
        Column("Service level (%)", Kind.PERCENT, "The share of each period's demand that must "
               "be met.", "%", "100, 90 or 85, by class", "95"),
        Column("Volume", Kind.NUMBER, "The space that one unit takes.", "volume per unit", "0",
               "0.004"),
        Column("Storage zone", Kind.TEXT, "Where it is kept, if that has a capacity in Storage.",
               example="Fridge"),
        *_TERMS, *_DATED_TERMS,
        Column(FUND, Kind.TEXT, "The item is then paid from that fund's rows in Budgets alone.",
               example="Malaria grant"),
        Column(EQUIVALENT_GROUP, Kind.TEXT, "Items of one group can take each other's place, and "
               "are planned as one.", example="Amoxicillin"),
        Column(EQUIVALENT_TO, Kind.TEXT, "Another item's code, which makes a group of the two.",
               example="AMX250"),
        Column(COUNTS_AS, Kind.NUMBER, "The units of its group in one unit of the item: a whole "
               "number, and 1 if blank.", example="2", may_not_apply=True),
    )),
    Table(DEMAND, "The units needed: one row an item, and one column a period, headed 1, 2, 3 or "
          "with months, weeks or quarters.", (
        _ITEM,
        Column("Standard deviation", Kind.NUMBER, "How far a period's demand may stray.", "units",
               "from forecast errors, else from the row", "120", may_not_apply=True),
        _SITE,
    ), has_periods=True),
    Table(SETTINGS, "Limits and defaults for the whole plan, one a row.", (
        Column("Setting", Kind.TEXT, "The setting's name.", example=BUDGET, required=True,
               options=tuple(SETTING_FIELDS)),
        Column("Value", Kind.TEXT, "Its value. A blank takes the default.", example="250000"),
    )),
    Table(VED, "Names and classes, if they are not in Input data.", (_ITEM, _NAME, _VED)),
    Table(OFFERS, "One row an item and supplier. A further row with a higher minimum and a lower "
          "price is a price break, and one with later dates a price change.", (
        _ITEM, *_TERMS, *_DATED_TERMS,
        Column(LIFE_ON_DELIVERY, Kind.DURATION, "Takes the place of the item's useful life for "
               "this offer.", "periods", example="6", may_not_apply=True),
        Column(ACTIVE, Kind.CHOICE, "A row with anything but yes is left out.", example="no",
               options=("yes", "no", "inactive", "discontinued", "out of stock")),
        Column(SUPPLIERS_CODE, Kind.TEXT, "The supplier's own code, for the purchase order.",
               example="CMS-20417"),
    )),
    Table(SUPPLIERS, "One row a supplier.", (
        replace(_SUPPLIER, required=True), _DELIVERY_FEE,
        _limit(FREE_FROM, Kind.NUMBER, "There is no fee on an order worth at least this.", "money",
               "", "2000"),
        Column(MINIMUM_VALUE, Kind.NUMBER, "A purchase order is nothing, or worth at least this.",
               "money", example="500", may_not_apply=True),
        Column(ORDER_EVERY, Kind.DURATION, "The time from one order that it takes to the next.",
               "periods", "1", "3"),
        Column(NEXT_ORDER, Kind.PERIOD, "When it next takes an order.", _WHEN, "1", "2027-02"),
        Column("Lead time", Kind.DURATION, "For its offers that have none.", "periods",
               example="1"),
        Column(CURRENCY, Kind.TEXT, "For its offers that have none. Its fee and order values are "
               "in the plan's currency.", example="EUR"),
        Column(LATE_BY, Kind.NUMBER, "Automatic safety stock covers these days too.", "days",
               example="10", may_not_apply=True),
        Column("Address", Kind.TEXT, "For the purchase order.", example="4 Depot Road, Capital"),
        Column("Contact", Kind.TEXT, "For the purchase order.", example="Sales desk, 555 0100"),
        Column("Payment terms", Kind.TEXT, "For the purchase order.", example="30 days net"),
        Column("Language", Kind.TEXT, "The language of its purchase orders.", "", "yours", "fr"),
    )),
    Table(RATES_TABLE, "One row for each currency of the offers that is not the plan's.", (
        _needed(CURRENCY, Kind.TEXT, "As the offers write it.", "", "EUR"),
        _needed("Rate", Kind.NUMBER, "What one of it costs in the plan's currency.", "", "1.08"),
    )),
    Table(STOCK, "Stock on hand by lot. An item's lots are its initial inventory.", (
        _ITEM,
        Column("Lot", Kind.TEXT, "The lot or batch number.", example="B2291"),
        _needed("Quantity", Kind.UNITS, "Units on hand.", "units", "900"),
        _EXPIRES, _SITE,
        Column(OLD_REPORT, Kind.TEXT, "The period of the site's last report, where that is out of "
               "date. The site then gives none of the item.", example="2026-08"),
    )),
    Table(OPEN_ORDERS, "Orders that are placed and paid for, and have not arrived.", (
        _ITEM, _SUPPLIER,
        _needed("Quantity", Kind.UNITS, "Units still to come.", "units", "2000"),
        _needed("Arrives", Kind.PERIOD, "When it is due. An overdue order arrives in period 1.",
                _WHEN, "2"),
        _EXPIRES,
        Column(ORDER_NUMBER, Kind.TEXT, "With the number and item of a line in the order book, "
               "the row takes that line's place.", example="PO-0012"),
        _SITE,
    )),
    Table(ORDER_BOOK, "Each line of the orders that were sent. A row with no item is a delivery "
          "fee.", (
        _ORDER_NUMBER, _SUPPLIER, replace(_ITEM, required=False),
        Column("Ordered", Kind.PERIOD, "The day on which it was sent.", "date", "", "2027-01-04"),
        Column("Period", Kind.PERIOD, "The period that it was planned for, whose budgets pay.",
               _WHEN, "the one in which it was ordered", "2027-01"),
        Column("Quantity", Kind.UNITS, "Units ordered.", "units", example="2000"),
        Column("Price", Kind.NUMBER, "The price of one unit.", "money per unit", example="0.08"),
        Column("Due", Kind.PERIOD, "When what is left of it is due.", _WHEN, "", "2027-02-01"),
        Column("Received", Kind.UNITS, "Units that have come.", "units", "0", "1500"),
        Column("Status", Kind.CHOICE, "Nothing more comes of a line that is received or "
               "cancelled.", "", "from the quantities", "sent",
               options=("sent", "received", "cancelled")),
        Column("Received on", Kind.PERIOD, "When the last of it came.", _WHEN, "", "2027-02-09"),
        Column("First due", Kind.PERIOD, "When it was due, before it was put off.", _WHEN, "Due",
               "2027-02-01"),
        Column("Pack size", Kind.UNITS, "Units in a pack.", "units", "1", "100"),
        Column("Order cost", Kind.NUMBER, "The line's fixed charge, which budgets pay too.",
               "money", "0", "15"),
        replace(_EXPIRES, help="For a line with a shelf life of its own, as in Stock."),
        Column(CURRENCY, Kind.TEXT, "That of the purchase order. Price is in the plan's.",
               example="EUR"),
        Column("Rate", Kind.NUMBER, "What one of that currency cost when the order was sent.",
               example="1.08"),
        Column("Reopened", Kind.CHOICE, "Whether the plan may order more from the supplier in "
               "that period.", "", "no", "yes", options=("yes", "no")),
        replace(_SITE, help="The site that it was ordered for, where that was planned alone."),
    )),
    Table(RECEIPTS, "What has come of the orders in the order book, for starting the next "
          "period.", (
        _ORDER_NUMBER, _ITEM,
        _needed("Received", Kind.UNITS, "Units that came.", "units", "1500"),
        Column("Received on", Kind.PERIOD, "The day on which they came.", "date", "when due",
               "2027-02-09"),
        Column("Lot", Kind.TEXT, "The lot or batch number.", example="B2291"),
        _EXPIRES,
    )),
    Table(LOCKS, "Order lines that the plan must keep. Each must fit an offer.", (
        _ITEM, replace(_SUPPLIER, default="the item's only supplier"),
        _needed("Period", Kind.PERIOD, "When the order is placed.", _WHEN, "1"),
        _needed("Quantity", Kind.UNITS, "Units to order. 0 forbids the line.", "units", "1000"),
    )),
    Table(BUDGETS, "Limits on spending in ranges of periods, which may overlap.", (
        _needed("From", Kind.PERIOD, "The first period of the range.", _WHEN, "1"),
        _needed("To", Kind.PERIOD, "The last period of the range.", _WHEN, "3"),
        _needed("Amount", Kind.NUMBER, "The most that may be spent in it.", "money", "60000"),
        Column("Spent", Kind.NUMBER, "What has been spent of it, apart from the order book.",
               "money", "0", "8000"),
        Column(FUND, Kind.TEXT, "It pays for the items that name this fund. Rows with no fund, and "
               "funds that no item names, pay for all others.", example="Malaria grant"),
    )),
    Table(STORAGE, "Parts of the warehouse with a capacity of their own.", (
        _needed("Zone", Kind.TEXT, "The name used in the Storage zone column.", "", "Fridge"),
        _needed("Capacity", Kind.NUMBER, "The space in it.", "volume", "300"),
    )),
    Table(HISTORY, "Past consumption, laid out as Demand. A blank is unknown, not zero. Items "
          "with no Demand row are forecast from it.", (_ITEM, _SITE), has_periods=True),
    Table(DAYS_OUT, "The days of each period of History on which the item had no stock, laid out "
          "as History.", (_ITEM, _SITE), has_periods=True),
    Table(PAST_STOCK, "The stock left at the end of each period of History, laid out as History.",
          (_ITEM, _SITE), has_periods=True),
    Table(SITES, "One row a site, where there are several.", (
        replace(_SITE, help="The site's name or code, as in the other tables.", required=True),
        Column("Name", Kind.TEXT, "What people call the site.", example="North Health Centre"),
        Column("Region", Kind.TEXT, "Transfers stay within a region where they can.",
               example="North"),
        Column(SITE_MONTHS, Kind.NUMBER, "What transfers leave it with after period 1's demand.",
               "months", "the item's safety stock, shared by demand", "2", may_not_apply=True),
        Column("Kind", Kind.TEXT, '"store" for one that only supplies others, and "total" for rows '
               "that add up all sites.", example="store"),
    )),
    Table(DECISIONS, "The transfers of period 1 that are confirmed or struck out.", (
        _ITEM,
        Column("From", Kind.TEXT, "The site that gives.", "", "a delivery, or the store",
               "Main store"),
        _needed("To", Kind.TEXT, "The site that gets.", "", "North Clinic"),
        Column("Decision", Kind.CHOICE, "A confirmed transfer moves the stock when the next period "
               "starts. None of the item goes a way that is struck out.", example=CONFIRMED,
               required=True, options=(CONFIRMED, STRUCK_OUT)),
        Column("Quantity", Kind.UNITS, "Units that are confirmed.", "units", example="200"),
        Column("Lot", Kind.TEXT, "The lot or batch number.", example="B2291"),
        replace(_EXPIRES, help="Tells the giver's lots apart.", default="the shortest-dated"),
    )),
    Table(LAST_PLAN, "The plan as it was when orders were last sent, or a period began. Its "
          "lines are kept where they still do as well.", (
        _ITEM, _SUPPLIER,
        _needed("Period", Kind.PERIOD, "When the order was to be placed.", _WHEN, "1"),
        Column("Quantity", Kind.UNITS, "Units that were to be ordered.", "units", example="1000"),
        Column(EARLIER_QUANTITY, Kind.UNITS, "The same, in the plan of the period before.",
               "units", example="1000"),
        Column(EXPECTED_USE, Kind.NUMBER, "The demand that was expected in a period now past.",
               "units", example="900"),
    )),
    Table(ANSWERS, "How the columns of your exports are read, where that was asked.", (
        _needed("Question", Kind.TEXT, "What was asked.", "", ""),
        _needed("Answer", Kind.TEXT, "The reading that was chosen.", "", ""),
    )),
)}
# fmt: on

TABLE_NAMES = tuple(SCHEMA)
TERMS = tuple(column.name for column in _TERMS)
RARE_TERMS = (*(column.name for column in _DATED_TERMS), FUND)
INPUTS_MARK = "About the inputs"
INSTRUCTIONS = "How to fill this in"
# Excel keeps the sheet name History for itself.
SHEET_NAMES = {name: "Past use" if name == HISTORY else name for name in SCHEMA}
RESERVED_SHEET_NAMES = (*TABLE_NAMES, SHEET_NAMES[HISTORY], INPUTS_MARK)
