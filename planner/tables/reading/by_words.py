"""Columns whose headers are in no list, found by one word and by what their cells hold."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from planner.tables.reading.aliases import (
    ARRIVAL_KEYS,
    MAXIMUM_KEYS,
    ON_HAND_KEYS,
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
from planner.tables.schema import INPUT, OFFERS, OPEN_ORDERS, STOCK
from planner.tables.text import Cell, stems
from planner.tables.units import MONEY_WORDS


@dataclass(frozen=True, slots=True)
class Clue:
    """A header with each of `words` and none of `unless` is that field, if its cells fit.

    It takes the place of a column that was matched by a name other than those that are `surer`.
    """

    field: str
    tables: tuple[str, ...]
    words: tuple[re.Pattern[str], ...]
    unless: tuple[re.Pattern[str], ...]
    fits: Callable[[list[Cell]], bool]
    surer: frozenset[str] | None = None


def _are_dates(cells: list[Cell]) -> bool:
    """Also 27-11 and 2711, which a pattern in the header explains."""
    is_short = all(re.fullmatch(r"\d\d[-/.]?\d{2,4}", text) for text in sample_of(cells))
    return is_short or holds_dates("date", cells)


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
_TERMS = (INPUT, OFFERS)
_CLUES = (
    Clue("Pack price", _TERMS, (_PRICE, _OF_A_PACK), (_OTHER_PRICE,), holds_figures),
    Clue("Price", _TERMS, (_PRICE,), (_OTHER_PRICE, _OF_A_PACK), holds_figures),
    Clue("Price", _TERMS, (_RATE,), (), holds_figures),
    Clue(
        "Lead time",
        _TERMS,
        (
            stems("lead, leadtime, deliver*, entrega, livraison, repos*, approvision*, replenish*"),
            stems("*time, days, weeks, plazo, tiempo, dias, semanas, delai, jours, semaines"),
        ),
        (stems("period, cycle, late, payment, pago, paiement, per, por, par, demand, deviation"),),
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


def columns_by_words(block: Block, table: str, spare: Sequence[int]) -> Iterator[tuple[Clue, int]]:
    """A clue that fits several columns says nothing."""
    unknown = [
        index
        for index in spare
        if not (block.headings[index].is_known or block.headings[index].is_period)
        and block.headings[index].key not in UNUSED_KEYS | MAXIMUM_KEYS
        and sample_of(block.columns[index])
    ]
    for clue in (clue for clue in _CLUES if table in clue.tables):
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
