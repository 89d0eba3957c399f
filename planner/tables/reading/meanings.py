"""What the words in a status or movement column mean, in English, Spanish and French."""

import re
from collections.abc import Collection
from enum import StrEnum
from functools import lru_cache

from planner.tables.schema import DEMAND, HISTORY, INPUT, LOCKS, OFFERS, OPEN_ORDERS, STOCK
from planner.tables.text import spaced, stems


class Verdict(StrEnum):
    """A row with a status in `DOUBT` may go either way, so the planner is asked."""

    COUNT = "count"
    LEAVE_OUT = "leave-out"
    NO_STOCK = "no-stock"
    DOUBT = ""


class Movement(StrEnum):
    USE = "use"
    RETURN = "return"
    NOT_USE = "not-use"


_VOID = (
    "cancel*, annul*, anulad*, void*, reject*, rechazad*, rejete*, refus*, declined, denied, "
    "delet*, eliminad*, supprime*, draft, borrador, brouillon, abandon*, aborted, anulacion, canc, "
    "cxl, del ind*"
)
_ARRIVED = (
    "received, delivered, complete*, fulfilled, recibid*, entregad*, completad*, completo, "
    "surtid*, recu, recue, recus, recues, livre, livree, livres, livrees, receptionne*, recepcion, "
    "reception"
)
_ENDED = (
    "inactiv*, inactif*, disabled, deactivat*, desactiv*, discontinu*, descontinuad*, "
    "descatalogad*, obsolet*, archiv*, delisted, withdrawn, retirad*, retire, retiree, baja, "
    "arrete*, ended, terminated, superseded, phased out, deshabilitad*, inhabilitad*, resili*, "
    "rescindid*, blacklist*, debarred, dereference*, do not use, do not order, do not buy, "
    "no usar, no pedir, no comprar, ne plus, ne pas, no longer"
)
_HELD = "hold, onhold, held, block*, bloque*, suspend*, retenid*, retenu*, frozen, stopped"
_EXPIRED = "expired, expiree, expirees, expire, caducad*, vencid*, perime*, echu*, lapsed"
_UNFIT = (
    f"{_HELD}, {_EXPIRED}, quarant*, cuarentena, damage*, danad*, deteriorad*, averiad*, "
    "endommage*, avarie*, abime*, broken, roto, rotos, casse, cassee, recall*, rappel*, unusable, "
    "inutilis*, inutiliz*, unavailable, indisponible*, inmovilizad*, defect*, spoil*, scrap*, "
    "destroyed, destruid*, detruit*, disposed, disposal, written off, lost, stolen, restricted, "
    "inspection, inspeccion, failed, fail, condemned, unfit, rebut, locked, verrouille*, "
    "do not use, do not issue, no usar, ne pas, mal estado, mauvais etat"
)
_LIVE = (
    "active, activo, activa, activos, actif, actifs, actives, enabled, habilitad*, current, valid, "
    "valido, valida, valide, validee, vigente, vigueur, live, approved, aprobad*, approuve*, ok, "
    "available, disponible*, normal, alta"
)
_LEVELS = (
    "low, high, bajo, alto, bas, faible, reorder, overstock*, understock*, surstock, sobrestock, "
    "adequate, sufficient, suficiente, critical, critico, critique, in stock, en stock, excess"
)
_NONE_LEFT = "out of stock, stock out, stockout, agotad*, rupture, epuise*"
_ORDERS = (
    f"{_VOID}, {_ARRIVED}, closed, cerrad*, clos, close, cloture*, ferme, fermee, solde, soldee, "
    "termine*, finaliz*, finalis*, done, to bill, rfq, quot*, cotiza*, presupuesto, devis, "
    "demande de prix, planned, planificad*, planifie*, propos*, propuest*, suggest*, sugerid*, "
    "withdrawn, requisition*, request, requested, solicitud, unapproved, unconfirmed, projet, "
    "previsionn*, demande d achat, return, sales order, actual delivery, grn",
    "open, abiert*, ouvert*, ordered, placed, purchase, confirm*, approved, aprobad*, approuve*, "
    "valide, validee, released, issued, emitid*, emis, emise, sent, enviad*, envoye*, shipped, "
    "dispatched, despachad*, expedie*, transit*, en route, en camino, en curso, en cours, "
    "on order, in progress, processing, en proceso, pending, pendiente*, outstanding, backorder*, "
    "back order*, reliquat, overdue, late, delayed, retrasad*, atrasad*, retard, due, expected, "
    "awaiting, en attente, acknowledged, accepted, aceptad*, accepte*, firm, partial*, parcial*, "
    "partiel*, pedido, commande, commandee, receive, recibir, recevoir, on time, undelivered, "
    "active, activo, activa, actif, ok, autori*, authori*, vigente, colocad*, passee, "
    "orden de compra, por entregar, a livrer, unreceived",
)
_EVENTS = (
    f"{_VOID}, reversed, revertid*, pending, pendiente*, en attente, planned, requested, failed, "
    "error, unposted, is receipt, is incoming, es entrada",
    f"{_ARRIVED}, posted, done, closed, cerrad*, cloture*, issued, dispens*, shipped, confirm*, "
    "final*, termine*, verified, submitted, contabilizad*, comptabilise*, realizad*, effectue*, "
    "filled, servi, servie, "
    f"despachad*, processed, procesad*, paid, authori*, released, {_LIVE}",
)
# For each table, the words that leave a row out, and those that keep it.
_WORDS = {
    table: (stems(out), stems(kept))
    for table, (out, kept) in {
        OPEN_ORDERS: _ORDERS,
        LOCKS: (_VOID, _ORDERS[1]),
        STOCK: (
            f"{_UNFIT}, {_VOID}, inactiv*, inactif*, disabled, retirad*, withdrawn, "
            "stage 3, stage 4",
            f"{_LIVE}, {_LEVELS}, {_NONE_LEFT}, usable, utilisable, utilizable, released, "
            "liberad*, libere*, libre, free, unrestricted, good, bueno, buen, bon, conforme, apto, "
            "pass, passed, nettable, accepted, saleable, sellable, on hand, expiring, "
            "near expiry, short dated, por vencer, por caducar, stage 1, stage 2, can issue, "
            "issuable, dispensable",
        ),
        OFFERS: (
            f"{_VOID}, {_ENDED}, {_HELD}, {_EXPIRED}, {_NONE_LEFT}, unavailable, indisponible*, "
            "invalid*, closed",
            f"{_LIVE}, preferred, preferid*, prefere*, awarded, adjudicad*, contract*, in stock, "
            "en stock, primary, secondary, backup, in use, en uso, orderable, purchasable, "
            "can be purchased, commandable, selectable, qualified, prequalified, homologad*, "
            "homologue*, agree, agreee, calificad*",
        ),
        INPUT: (
            f"{_VOID}, {_ENDED}",
            f"{_LIVE}, {_LEVELS}, {_NONE_LEFT}, supported, stock, stocked, formulary, new",
        ),
        HISTORY: _EVENTS,
        DEMAND: (f"{_VOID}, {_ENDED}", f"{_LIVE}, confirm*, final*, firm, planned, forecast"),
    }.items()
}
TABLES_WITH_STATUS = frozenset(_WORDS)
_DOUBTFUL = stems(f"{_HELD}, reserv*, allocated, committed, comprometid*")
_NOT = stems("not, no, non, pas, sin, sans, never")
_PARTLY = stems("part, partly, partial*, parcial*, partiel*, nearly, almost, soon, when, until")
_NOT_YET = stems("to, be, being, await*, waiting, pending, under, por, pendiente*, attente, a")
_APPROVAL = stems(
    "approv*, approu*, approb*, aprob*, confirm*, valid*, autori*, authori*, review, revision, "
    "signature, release, liberacion, liberation, qc, qa, controle, analisis, analyse"
)
_HAS_ARRIVED = stems(_ARRIVED)
_WAITING = stems("to, await*, waiting, pending, por, pendiente*, attente, a")
_UNDER_WAY = stems(
    "deliver*, receiv*, receipt, recep*, ship*, arriv*, dispatch*, transit*, customs, come, "
    "collect*, entreg*, recib*, lleg*, despach*, envio, aduana, surtir, livr*, recev*, expedi*, "
    "douane, venir, supplier, vendor, proveedor, fournisseur"
)
# It may be the payment that is complete, and the order that the supplier has received.
_NOT_OF_THE_GOODS = stems("pay*, paid, pago, paiement, by supplier, by vendor, por proveedor")
# Of an offer, "retenu" is that it was chosen.
_CHOSEN = stems("retenu*")
_YES = stems("yes, y, true, t, 1, x, si, s, oui, o, verdadero, vrai, checked")
_NO = stems("no, n, false, f, 0, non, falso, faux, unchecked")


@lru_cache(maxsize=4096)
def verdict_of(status: str, table: str) -> Verdict | None:
    """None where no word is known."""
    text = spaced(status)
    out, kept = _WORDS[table]
    if _APPROVAL.search(text) and (_NOT_YET.search(text) or _NOT.search(text)):
        return Verdict.DOUBT if table == INPUT else Verdict.LEAVE_OUT
    if table == OFFERS and _CHOSEN.search(text):
        return Verdict.LEAVE_OUT if _NOT.search(text) else Verdict.DOUBT
    if word := out.search(text):
        if _NOT.search(text[: word.start()]):
            return Verdict.COUNT
        if _HAS_ARRIVED.fullmatch(word[0]) and _NOT_OF_THE_GOODS.search(text):
            return Verdict.DOUBT
        is_unfinished = _PARTLY.search(text) or _NOT_YET.search(text[: word.start()])
        if is_unfinished and _HAS_ARRIVED.fullmatch(word[0]):
            return Verdict.COUNT
        return Verdict.DOUBT if _PARTLY.search(text) else Verdict.LEAVE_OUT
    if table == INPUT and verdict_of(status, STOCK) is Verdict.LEAVE_OUT:
        return Verdict.NO_STOCK
    if _DOUBTFUL.search(text):
        return Verdict.DOUBT
    if word := kept.search(text):
        if _NOT.search(text[: word.start()]):
            return Verdict.LEAVE_OUT if table in (STOCK, OFFERS) else Verdict.DOUBT
        if _waits_for_something_else(text, table):
            return Verdict.DOUBT
        is_under_way = _PARTLY.search(text) or _NOT_YET.search(text)
        return Verdict.DOUBT if table == HISTORY and is_under_way else Verdict.COUNT
    return None


def _waits_for_something_else(text: str, table: str) -> bool:
    """An order that is "Pending" is on its way, and one that is "Pending funding" may not be."""
    if table not in (OPEN_ORDERS, OFFERS) or not _WAITING.search(text):
        return False
    is_bare = _WAITING.sub("", text).strip() in ("", "en")
    return table == OFFERS or not (is_bare or _UNDER_WAY.search(text))


def truth_of(text: str) -> bool | None:
    if text in ("✓", "✔") or _YES.fullmatch(spaced(text)):
        return True
    return False if _NO.fullmatch(spaced(text)) else None


_RETURN = stems(
    "return*, devol*, devuelt*, retour*, credit note, refund*, avoir, reintegro, reingreso"
)
_SUPPLIER = stems("supplier*, vendor*, purchase*, proveedor*, compra*, fournisseur*, achat*")
_INWARD = (
    "receipt*, receiv*, purchase*, grn, in, inward*, inbound, incoming, donation*, entrada*, "
    "ingreso*, recepcion*, recib*, compra*, donacion*, entree*, reception*, recu*, achat*, don, "
    "approvisionnement, opening, initial, inicial, apertura, ouverture, brought forward, supplier*"
)
_LOSS = (
    f"{_EXPIRED}, expiry, expiration, vencimiento, caducidad, peremption, loss*, lost, perdida*, "
    "perte*, merma*, damage*, danad*, averi*, avari*, deterior*, endommage*, broken, breakage, "
    "casse, rotura, theft, stolen, robo, vol, wast*, scrap*, rebut, write off, writeoff, "
    "written off, dispos*, discard*, destr*, baja, recall*"
)
_NEITHER = stems(
    f"{_LOSS}, adj*, ajust*, correc*, regulari*, reconcil*, transfer*, traslado*, "
    "traspaso*, count, stocktake, stock take, inventory, inventario, inventaire, recuento, "
    "conteo, closing, balance, loan*, prestamo*, pret, repack*, canje, inter store, interstore, "
    "quarant*, cuarentena, shrink*, faltante*, sobrante*, ecart*"
)
_USE = stems(
    "issue*, dispens*, consum*, consomm*, sale, sales, sold, venta*, vente*, use, used, usage, "
    "uso, utilis*, utiliz*, administ*, distribu*, despach*, prescri*, receta*, ordonnance*, "
    "delivery note, customer invoice, delivrance*, patient*, paciente*, customer*, client*"
)
_OUTWARD = "out, outward*, outbound, outgoing, salida*, egreso*, sortie*"
_IN, _OUT, _LOST = stems(_INWARD), stems(_OUTWARD), stems(_LOSS)
_UNDONE = re.compile(r"\b(revers|cancel|anul|annul|void)")
DOCUMENT_NUMBER = re.compile(r"[A-Za-z]{2,5}[-/]\d{3}[\d/-]*")
_RECEIVED = stems("receipt*, receiv*, entrada*, ingreso*, recepcion*, recib*, entree*, reception*")
_PROMISED = re.compile(r"\b(sales?|customer) order|\bpedido de|\bcommande client")
_SENT_BACK = stems("to (the )?(central|main|warehouse|depot|cms|msd), (al?|au) \\w+ central")
_FOR_A_REASON = stems("por, pour, for")


@lru_cache(maxsize=4096)
def movement_of(kind: str) -> Movement | None:
    text = spaced(kind)
    if _UNDONE.search(text) or _PROMISED.search(text):
        return None
    if _NEITHER.search(text):
        return Movement.NOT_USE
    if _RETURN.search(text):
        is_outward = _SUPPLIER.search(text) or _OUT.search(text)
        return (
            Movement.NOT_USE if is_outward else None if _SENT_BACK.search(text) else Movement.RETURN
        )
    if _USE.search(text):
        # A "Sales receipt" is use, and a "Receipt from distributor" is not.
        return None if _RECEIVED.search(text) else Movement.USE
    if _IN.search(text):
        return Movement.NOT_USE
    return Movement.USE if _OUT.search(text) and not _FOR_A_REASON.search(text) else None


def kind_of(text: str) -> str:
    """Without the number of a document such as WH/OUT/0012."""
    kind = re.sub(r"\W*\d\d+\W*", " ", text).strip()
    return kind if kind != text and (movement_of(kind) or DOCUMENT_NUMBER.fullmatch(text)) else text


def flags_returns(header: str, texts: Collection[str]) -> bool:
    """Whether the column says yes or no to a row's being a return, and counts no units."""
    is_asked = spaced(header).startswith(("is ", "es ", "est ")) or header.endswith("?")
    return (
        bool(_RETURN.search(spaced(header)))
        and all(truth_of(text) is not None for text in texts if text)
        and (is_asked or any(text and not text.isdigit() for text in texts))
    )


def is_inward(kind: str) -> bool | None:
    """Whether the movement adds to the stock. An adjustment or a transfer can go either way."""
    text = spaced(kind)
    if _RETURN.search(text):
        return not (_SUPPLIER.search(text) or _OUT.search(text))
    if _RECEIVED.match(text):
        return True
    if _OUT.search(text) or _LOST.search(text) or _USE.search(text):
        return False
    return True if _IN.search(text) else None
