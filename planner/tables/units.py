"""The units that a figure can be given in, and the words for them."""

import re
from enum import StrEnum

from planner.tables.text import name_keys, unaccented
from planner.words import phrase


class Unit(StrEnum):
    PERCENT = "%"
    PACKS = phrase("packs")
    DAYS = phrase("days")
    WORKING_DAYS = phrase("working days")
    WEEKS = phrase("weeks")
    MONTHS = phrase("months")
    QUARTERS = phrase("quarters")
    YEARS = phrase("years")
    PER_DAY = phrase("a day")
    PER_WEEK = phrase("a week")
    PER_MONTH = phrase("a month")
    PER_QUARTER = phrase("a quarter")
    PER_YEAR = phrase("a year")


# Each length of time, with the rate that counts by it.
RATES = {
    Unit.DAYS: Unit.PER_DAY,
    Unit.WEEKS: Unit.PER_WEEK,
    Unit.MONTHS: Unit.PER_MONTH,
    Unit.QUARTERS: Unit.PER_QUARTER,
    Unit.YEARS: Unit.PER_YEAR,
}
DAYS_IN = {
    Unit.DAYS: 1.0,
    Unit.WEEKS: 7.0,
    Unit.MONTHS: 365 / 12,
    Unit.QUARTERS: 365 / 4,
    Unit.YEARS: 365.0,
}
UNIT_WORDS = {
    word: unit
    for unit, names in {
        Unit.PERCENT: "percent, pct",
        Unit.PACKS: "pack, packs, package, packages, box, boxes, case, cases, carton, cartons, "
        "caja, cajas, paquete, paquetes, envase, envases, boîte, boîtes, paquet, paquets, colis",
        Unit.DAYS: "d, day, days, día, días, j, jour, jours",
        Unit.WORKING_DAYS: "working day, working days, business day, business days, workday, "
        "workdays, weekdays, día hábil, días hábiles, días laborables, días laborales, jour ouvré, "
        "jours ouvrés, jour ouvrable, jours ouvrables",
        Unit.WEEKS: "w, wk, wks, week, weeks, semana, semanas, semaine, semaines",
        Unit.MONTHS: "mo, mos, mth, mths, month, months, mes, meses, mois",
        Unit.QUARTERS: "quarter, quarters, trimestre, trimestres",
        Unit.YEARS: "y, yr, yrs, year, years, annum, año, años, an, ans, année, années",
        Unit.PER_DAY: "a day, per day, daily, diario, diaria",
        Unit.PER_WEEK: "a week, per week, weekly, semanal, hebdomadaire",
        Unit.PER_MONTH: "a month, per month, monthly, mensual, mensuel, mensuelle",
        Unit.PER_QUARTER: "a quarter, per quarter, quarterly, trimestral, trimestriel",
        Unit.PER_YEAR: "a year, per year, yearly, annual, annually, anual, annuel, annuelle",
    }.items()
    for word in name_keys(names)
}
CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "₹": "INR", "₦": "NGN"}
CURRENCY_CODES = frozenset(
    name_keys(
        "usd, eur, gbp, chf, cad, aud, nzd, mxn, cop, clp, ars, pen, uyu, brl, inr, pkr, bdt, kes, "
        "tzs, ugx, ngn, ghs, zar, zmw, mwk, rwf, etb, xof, xaf, mad, php, idr, jpy, cny, sek, nok, "
        "dkk, pln, bob, gtq, hnl, nio, crc, dop, pyg, htg, cdf, gnf, bif, mga, mzn, npr, lkr, "
        "egp, dzd, tnd, bwp, nad, ssp, sdg, sle, lrd, gmd, afn, mmk, khr, vnd, thb, myr, pgk"
    )
)
MONEY_WORDS = CURRENCY_CODES | frozenset(
    name_keys(
        "ksh, kshs, tsh, tshs, ush, ushs, shs, shillings, cfa, fcfa, frw, francs, rs, rupees, us, "
        "kr, r, euro, euros, dollars, pesos, soles, quetzales, bs, naira, birr, cedis, kwacha, rand"
    )
)
# Words beside a number that do not change what it means. A bottle or a strip may be a pack.
PLAIN_WORDS = MONEY_WORDS | frozenset(
    name_keys(
        "unit, units, u, ea, each, pc, pcs, piece, pieces, unidad, unidades, ud, uds, unité, "
        "unités, period, periods, periodo, periodos, période, périodes, tab, tabs, tablet, "
        "tablets, cap, caps, capsule, capsules, vial, vials, amp, amps, ampoule, ampoules, dose, "
        "doses, tabletas, comprimidos, comprimés, cápsulas, ampollas, viales"
    )
)

LITRES = {"cm3": 0.001, "litres": 1.0, "ft3": 28.316846592, "m3": 1000.0}
_VOLUME_NAMES = {
    "cm3": r"cm\^?3|cc|ml|millilit(?:re|er)s?|cubic (?:cm|centimet(?:re|er)s?)",
    "litres": r"l|lt|ltrs?|lit(?:re|er|ro)s?|dm\^?3",
    "ft3": r"ft\^?3|cu\.? ?ft|cubic (?:ft|feet|foot)",
    "m3": r"m\^?3|cbm|cu\.? ?m|cubic (?:m|met(?:re|er)s?)|metros? cubicos?|metres? cubes?",
}
_VOLUME = re.compile(
    rf"(?<![a-z])(?:{'|'.join(f'(?P<{unit}>{names})' for unit, names in _VOLUME_NAMES.items())})"
    r"(?![a-z\d'’])"
)


def volume_unit(text: str) -> str | None:
    """The unit of volume that a header or cell names, as a key of LITRES."""
    match = _VOLUME.search(unaccented(text))
    return match.lastgroup if match else None


def without_volume_unit(text: str) -> str:
    return _VOLUME.sub("", unaccented(text)).strip()
