"""Columns whose headers are in no list, found by one word and by what their cells hold."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from planner.tables.numbers import parse_number
from planner.tables.packs import units_in
from planner.tables.reading.aliases import (
    ARRIVAL_KEYS,
    MAXIMUM_KEYS,
    ON_HAND_KEYS,
    TWO_WAY_KEYS,
    UNUSED_KEYS,
)
from planner.tables.reading.blocks import Block
from planner.tables.reading.by_content import (
    BALANCE_WORDS,
    RECEIPT_WORDS,
    USE_WORDS,
    header_words,
    holds_dates,
    holds_figures,
    sample_of,
)
from planner.tables.schema import INPUT, OFFERS, OPEN_ORDERS, STOCK, VALID_FROM, VALID_TO
from planner.tables.text import Cell, stems
from planner.tables.units import MONEY_WORDS, RATES


@dataclass(frozen=True, slots=True)
class Clue:
    """A header with each of `words` and none of `unless` is that field, if its cells fit.

    It takes the place of a column that was matched by a name other than those that are `surer`.
    A selling price is what the store pays only where it `is_of_an_order_form`.
    """

    field: str
    tables: tuple[str, ...]
    words: tuple[re.Pattern[str], ...]
    unless: tuple[re.Pattern[str], ...]
    fits: Callable[[list[Cell]], bool]
    surer: frozenset[str] | None = None
    is_of_an_order_form: bool = False


def _are_dates(cells: list[Cell]) -> bool:
    """Also 27-11 and 2711, which a pattern in the header explains."""
    is_short = all(re.fullmatch(r"\d\d[-/.]?\d{2,4}", text) for text in sample_of(cells))
    return is_short or holds_dates("date", cells)


def _are_packs(cells: list[Cell]) -> bool:
    sizes = list(map(units_in, sample_of(cells)))
    return all(isinstance(size, float) and size for size in sizes) and set(sizes) != {1}


def _are_durations(cells: list[Cell]) -> bool:
    numbers = map(parse_number, sample_of(cells))
    return all(number and number.unit in RATES for number in numbers)


_PRICE = stems("price, precio, prix, tarif, tarifa")
_MONEY = "|".join(MONEY_WORDS)
_RATE = re.compile(rf"^(({_MONEY}) )?(unit )?(rate|cost|costo|coste|cout)( ({_MONEY}))*$")
_OTHER_PRICE = stems(
    "total*, sell*, sale*, retail, public*, venta, vente, patient, old, previous, anterior, "
    "ancien, date, fecha, valid*, list, lista, liste, code, id, no, type, break*, qty, quantit*, "
    "cantidad, base, basis, unite, unidad, uom, change, varia*, diff*, discount*, min*, max*, "
    "transport, freight, index, pct, last"
)
_OF_A_PACK = stems("pack*, box, case, carton, caja, envase, paquete, boite, colis, conditionn*")
_OF_A_CONTRACT = stems("price, precio, prix, contra*, licen*, regist*, quot*, offer, oferta, offre")
_COUNT = stems("qty, quantit*, cantidad*, cant, qte")
_IN_STOCK = stems("stock, hand, existencia*, invent*, soh, physi*, fisic*, count*, disponible")
_OTHER_COUNT = stems(
    "min*, max*, reorder, reserv*, allocated, value, valor, valeur, amount, montant, importe, "
    "cost*, cout, price, precio, prix, days, dias, jours, months, meses, mois, safety, seguridad, "
    "securite, alert*, seuil, code, codigo, no, id, number, date, fecha, pack*, per, por, par, "
    "opening, initial, inicial, anterior, previous, before, debut, varia*, diff*, ecart, change, "
    "adjust*, ajust*, damage*, expired, block*, bloque*, cancel*, billed, invoiced, factur*, "
    "transit, status, type, location, uom"
)
_ORDERED = stems("order*, pedid*, command*, solicit*")
_NO_STOCK = (_OTHER_COUNT, _ORDERED, RECEIPT_WORDS, USE_WORDS)
_UNIT_COST = re.compile(r"^(unit cost|cost(o|e)? unit\w*|cout unit\w*) \w{1,4}$")
_ONLY_MONEY = re.compile(
    rf"^(?!r$|us$|kr$)({_MONEY})( (per |por |par )?(unit|unidad|unite|each))?$"
)
_CONTENTS = re.compile(
    r"^(contents?|contenido|contenance|contenu|factor|conv|conv factor|conversion|unit size"
    r"|cond|envase|unite de vente|unidad de venta)$"
)
_DELIVERY = stems(
    "lead, leadtime, deliver*, entrega, livraison, repos*, approvision*, replenish*, turnaround, "
    "eta"
)
_NO_LEAD_TIME = stems(
    "period, cycle, late, payment, pago, paiement, per, por, par, demand, deviation, valid*, "
    "garant*, credit*, conserv*, perem*, venc*, caduc*, contra*, vigencia"
)
_GOOD_UNTIL = stems(
    "bbd, sled, cad, valid until, valid till, valid to, good until, use before, validade, validez, "
    "validite, valido hasta, date limite"
)
_COUNTED = stems("counted, physi*, fisic*, contad*, compte*")
TO_FILL_IN = stems("order*, qty, quantit*, cantidad, pedid*, qte, command*, total, amount")
_SELLING = re.compile(
    r"^(pvp|(selling|sales?|list) price|(precio|prix) (de )?(vent[ae]|list[ae]))\b"
)
_TERMS = (INPUT, OFFERS)
_VALID = stems("valid*, vigen*, valable, effective, contra*, price, precio, prix, offer, quot*")
_BEGINS = stems("from, start*, desde, inicio, debut, partir")
_ENDS = stems("to, until, till, end*, hasta, fin, au, jusqu*, expir*, venc*, echeance")
_A_DATE_OF = re.compile("^(date|fecha)?( de)? ?(start|end|inicio|fin|debut)( date)?$")
_CLUES = (
    *(
        Clue(field, (OFFERS,), (kind, own), (other,), _are_dates)
        for field, own, other in ((VALID_FROM, _BEGINS, _ENDS), (VALID_TO, _ENDS, _BEGINS))
        for kind in (_VALID, _A_DATE_OF)
    ),
    Clue("Pack price", _TERMS, (_PRICE, _OF_A_PACK), (_OTHER_PRICE,), holds_figures),
    Clue("Price", _TERMS, (_PRICE,), (_OTHER_PRICE, _OF_A_PACK), holds_figures),
    Clue("Price", _TERMS, (_RATE,), (), holds_figures),
    Clue("Price", _TERMS, (_UNIT_COST,), (_OTHER_PRICE, _OF_A_PACK), holds_figures),
    Clue("Price", _TERMS, (_ONLY_MONEY,), (), holds_figures),
    Clue("Price", _TERMS, (_SELLING,), (), holds_figures, is_of_an_order_form=True),
    Clue("Pack size", (*_TERMS, STOCK, OPEN_ORDERS), (_CONTENTS,), (), _are_packs),
    Clue("Lead time", _TERMS, (_DELIVERY,), (_NO_LEAD_TIME,), _are_durations),
    Clue("Lead time", _TERMS, (re.compile("^(delai|plazo) "),), (_NO_LEAD_TIME,), holds_figures),
    Clue("Expires", (STOCK,), (_GOOD_UNTIL,), (_OF_A_CONTRACT,), _are_dates),
    Clue(
        "Lead time",
        _TERMS,
        (
            _DELIVERY,
            stems("*time, days, weeks, plazo, tiempo, dias, semanas, delai, jours, semaines"),
        ),
        (_NO_LEAD_TIME,),
        holds_figures,
    ),
    Clue(
        "Expires",
        (INPUT, STOCK, OPEN_ORDERS),
        (stems("exp, expir*, caduc*, vencim*, venc, vto, perem*, dlc, limite d utilisation"),),
        (_OF_A_CONTRACT, _COUNT, stems("days, dias, jours, months, expired, deliv*, arriv*")),
        _are_dates,
    ),
    Clue(
        "Arrives",
        (OPEN_ORDERS,),
        (
            stems(
                "expected, due, arriv*, deliver*, eta, promis*, schedul*, planned, required, "
                "need*, entrega, llegada, previst*, estimad*, livraison, prevu*, attendu*"
            ),
        ),
        (stems("actual, real, reel*, payment, pago, paiement"),),
        lambda cells: holds_dates("", cells),
        ARRIVAL_KEYS,
    ),
    Clue("Quantity", (STOCK,), (BALANCE_WORDS,), _NO_STOCK, holds_figures, ON_HAND_KEYS),
    Clue("Quantity", (STOCK,), (_COUNTED,), _NO_STOCK, holds_figures),
    Clue("Quantity", (STOCK,), (_IN_STOCK,), _NO_STOCK, holds_figures),
    Clue("Quantity", (STOCK,), (_COUNT,), _NO_STOCK, holds_figures),
    Clue(
        "Quantity",
        (OPEN_ORDERS,),
        (_COUNT,),
        (_OTHER_COUNT, _IN_STOCK, RECEIPT_WORDS, USE_WORDS, stems("delivered, livree, recibid*")),
        holds_figures,
    ),
)


def _is_time_to_deliver(block: Block, index: int) -> bool:
    """Delivery and ETA head an order's date, and also a supplier's lead time."""
    heading = block.headings[index]
    is_duration = heading.unit in RATES or _are_durations(block.columns[index])
    return heading.key in ARRIVAL_KEYS and is_duration


def columns_by_words(block: Block, table: str, spare: Sequence[int]) -> Iterator[tuple[Clue, int]]:
    """A clue that fits several columns says nothing."""
    unknown = [
        index
        for index in spare
        if (
            not block.headings[index].is_known
            or block.headings[index].key in TWO_WAY_KEYS
            or _is_time_to_deliver(block, index)
            or _A_DATE_OF.search(header_words(block, index))
        )
        and not block.headings[index].is_period
        and block.headings[index].key not in UNUSED_KEYS | MAXIMUM_KEYS
        and sample_of(block.columns[index])
    ]
    is_order_form = any(
        TO_FILL_IN.search(header_words(block, index))
        for index, cells in block.columns.items()
        if not any(cells)
    )
    clues = (clue for clue in _CLUES if is_order_form or not clue.is_of_an_order_form)
    for clue in (clue for clue in clues if table in clue.tables):
        fitting = [
            index
            for index in unknown
            if all(words.search(header_words(block, index)) for words in clue.words)
            and not any(words.search(header_words(block, index)) for words in clue.unless)
            and clue.fits(block.columns[index])
        ]
        if len(fitting) == 1:
            unknown.remove(fitting[0])
            yield clue, fitting[0]
