"""Columns of a history whose headers are in no list: found by their cells, or by one word."""

import re
from collections.abc import Collection, Iterator, Mapping

from planner.tables.dates import MONTHS, Span, parse_moment
from planner.tables.numbers import parse_number
from planner.tables.reading.blocks import Block
from planner.tables.reading.fiscal import fiscal_start
from planner.tables.schema import DAYS_OUT, PAST_STOCK
from planner.tables.text import Cell, as_text, name_key, spaced, stems
from planner.words import phrase

RETURNED = phrase("Returned")
USE_WORDS = stems(
    "consum*, consomm*, dispens*, distribu*, issue*, sold, sales, vendid*, vendu*, venta*, "
    "vente*, used, usage, utilis*, utiliz*, out, outward*, outgoing, sorti*, salida*, egreso*, "
    "despach*, administered, delivre*, entregad*, servi, servie*, surtid*"
)
RECEIPT_WORDS = stems(
    "in, inward*, incoming, receiv*, receipt*, entrada*, ingreso*, entree*, recu*"
)
BALANCE_WORDS = stems("balance, bal, saldo, solde, after, apres, running, cumul*, acumulad*")
# Dates that are neither an event's nor a balance's.
OTHER_DATES = stems(
    "exp, expdt, expdate, expir*, expect*, caduc*, venc*, vto, perem*, dlu, dlc, bbd, sled, till, "
    "until, best, use by, use before, valid, validity, validite, validez, validade, manufact*, "
    "mfg, mfd, fabric*, production, produccion, birth, dob, nacimiento, naissance, due, eta, "
    "print*"
)
COUNT_WORDS = stems(
    "count*, stock*, inventor*, inventa*, recuento, conteo, comptage, as of, as at, snapshot, corte"
)
_CLERICAL_DATES = stems("creat*, crea*, updat*, modif*, actualiz*, entered, submit*, saisie")
_DATE_WORDS = stems("date*, fecha, datum, day, dia, jour, dt, period*, month, mes, mois, on, time")
_DAY = ("day", "dia", "jour", "day of month")
_WEEK = ("week", "semana", "semaine")
_DAYS = stems("days, dias, jours")
_BY_WORDS = {
    DAYS_OUT: (_DAYS, stems("out, stockout*, oos, rupture*, sin, sans, desabast*, agot*, quiebre")),
    PAST_STOCK: (
        stems(
            "closing, ending, end, final*, fin, cloture, cierre, restant*, remaining, bal*, after, "
            "apres, actual*, actuel*, current, physi*, fisic*, disponible, available"
        ),
        stems("stock, bal*, saldo, solde, existencia*, invent*, qty, quantit*, cantidad, soh"),
    ),
    RETURNED: (stems("return*, devol*, devuelt*, retour*"),),
    "Quantity": (USE_WORDS,),
}
_ANY_QUANTITY = stems("qty, quantit*, cantidad*, qte, cant")
_OTHER_FIGURES = stems(
    "value, valor, valeur, amount, importe, montant, cost*, cout, price, precio, prix, rate, "
    "average, avg, mean, promedio, medi*, moyen*, months, meses, opening, initial, inicial, "
    "beginning, supplier, proveedor, fournisseur, transfer*, order*, pedid*, command*, "
    "request*, solicit*, no, id, number, by, to$, to date, is, ytd, cumul*, acumul*"
)
_SAMPLE = 50
_ROWS_COMPARED = 2000


def sample_of(cells: list[Cell]) -> list[str]:
    return [as_text(cell) for cell in cells[:_SAMPLE] if cell is not None]


def header_words(block: Block, index: int) -> str:
    return spaced(block.headings[index].text)


def holds_figures(cells: list[Cell]) -> bool:
    texts = sample_of(cells)
    return sum(parse_number(text) is not None for text in texts) >= len(texts) / 2


def holds_dates(header: str, cells: list[Cell]) -> bool:
    """A bare number is a date only under a header that says so."""
    texts, is_named = sample_of(cells), bool(_DATE_WORDS.search(spaced(header)))
    dates = [text for text in texts if (is_named or not parse_number(text)) and _spans(text)]
    return len(dates) > 0.7 * len(texts)


def surely_use(block: Block, free: list[int]) -> int | None:
    """The only column that names what was issued, as "Cantidad despachada" does."""
    named = {
        index
        for name, index in _candidates(block, free)
        if name == "Quantity"
        and USE_WORDS.search(header := header_words(block, index))
        and _ANY_QUANTITY.search(header)
        and sample_of(block.columns[index])
    }
    return named.pop() if len(named) == 1 else None


def found_by_content(
    block: Block, free: list[int], wanted: Collection[str], taken: Mapping[str, int]
) -> dict[str, int]:
    """The column of each `wanted` field that is not `taken`, and of a Period that says more."""
    found: dict[str, int] = {}
    for name, index in _candidates(block, free):
        if name in wanted and name not in taken and index not in found.values():
            found.setdefault(name, index)
    if "Period" in taken and "Item" in taken:
        dated = (i for name, i in _candidates(block, free) if name == "Period")
        finer = (i for i in dated if _refines(block, i, taken["Period"], taken["Item"]))
        found |= zip(("Period",), finer, strict=False)
    return found


def _candidates(block: Block, free: list[int]) -> Iterator[tuple[str, int]]:
    """Likeliest first."""
    headers = {index: header_words(block, index) for index in free}
    for index in sorted(free, key=lambda index: bool(_CLERICAL_DATES.search(headers[index]))):
        texts = sample_of(block.columns[index])
        if not texts or OTHER_DATES.search(headers[index]):
            continue
        if headers[index] in _DAY and all(text.isdigit() and int(text) < 32 for text in texts):
            yield "Day", index
        elif all(fiscal_start(text) or re.fullmatch(r"20[1-4]\d", text) for text in texts):
            if not USE_WORDS.search(headers[index]) and not _ANY_QUANTITY.search(headers[index]):
                yield "Year", index
        elif holds_dates(headers[index], block.columns[index]) or all(
            name_key(text) in MONTHS for text in texts
        ):
            yield "Period", index
    figures = [
        index
        for index in free
        if not _OTHER_FIGURES.search(headers[index]) and holds_figures(block.columns[index])
    ]
    for name, patterns in _BY_WORDS.items():
        for index in figures:
            if name == PAST_STOCK and _is_signed(block.columns[index]):
                continue
            is_days = bool(_DAYS.search(headers[index]))
            if is_days == (name == DAYS_OUT) and all(p.search(headers[index]) for p in patterns):
                yield name, index
    others = (RECEIPT_WORDS, BALANCE_WORDS, COUNT_WORDS, stems("hand, pack*, min*, max*, avail*"))
    for index in figures:
        if _ANY_QUANTITY.search(headers[index]) and not any(
            words.search(headers[index]) for words in others
        ):
            yield "Quantity", index


def _is_signed(cells: list[Cell]) -> bool:
    """Movements are often below zero, and a balance seldom."""
    texts = sample_of(cells)
    return sum(text.startswith("-") for text in texts) > len(texts) / 3


def _spans(text: str) -> list[Span]:
    moment = parse_moment(text)
    whens = (moment.day_first, moment.month_first) if moment else ()
    return [when for when in whens if isinstance(when, Span)]


def _refines(block: Block, dates: int, months: int, items: int) -> bool:
    """Whether the months or weeks only repeat the dates, of which an item has several in one."""
    columns = (block.columns[index][:_ROWS_COMPARED] for index in (items, months, dates))
    rows = {tuple(map(as_text, row)) for row in zip(*columns, strict=True) if all(row)}
    is_weeks = header_words(block, months) in _WEEK and all(row[1].isdigit() for row in rows)
    for _, month, day in () if is_weeks else rows:
        named = {str(span.first.month) for span in _spans(month) if span.months}
        named |= {month.lstrip("0"), str(MONTHS.get(name_key(month)))}
        if named.isdisjoint(str(span.first.month) for span in _spans(day) if not span.months):
            return False
    return len({row[:2] for row in rows}) < len(rows)
