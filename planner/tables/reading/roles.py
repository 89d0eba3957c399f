"""The columns that no table keeps, but that change what a row means."""

import re
from collections.abc import Callable, Mapping
from enum import StrEnum
from functools import cached_property

from planner.tables.numbers import parse_number
from planner.tables.packs import units_in
from planner.tables.reading.aliases import CURRENCY_KEYS, ITEM_KEYS, NAME_KEYS, UNIT_KEYS
from planner.tables.reading.blocks import Block
from planner.tables.reading.by_content import (
    OTHER_DATES,
    RECEIPT_WORDS,
    USE_WORDS,
    header_words,
    holds_dates,
    holds_figures,
    sample_of,
)
from planner.tables.reading.meanings import (
    DOCUMENT_NUMBER,
    TABLES_WITH_STATUS,
    Movement,
    Verdict,
    flags_returns,
    kind_of,
    movement_of,
    truth_of,
    verdict_of,
)
from planner.tables.schema import (
    BUDGETS,
    DAYS_OUT,
    DEMAND,
    HISTORY,
    INPUT,
    LOCKS,
    OFFERS,
    OPEN_ORDERS,
    PAST_STOCK,
    STOCK,
)
from planner.tables.text import as_text, name_key, name_keys, spaced, stems
from planner.tables.units import CURRENCY_CODES, DAYS_IN, UNIT_WORDS, Unit
from planner.words import phrase


class Role(StrEnum):
    """In the order in which a column is tried for them."""

    PRICE_UNIT = phrase("Price unit")
    TIME_UNIT = phrase("Unit of time")
    CURRENCY = phrase("Currency")
    VALIDITY = phrase("Validity")
    FUND = phrase("Fund")
    UNIT = phrase("Unit of measure")
    SITE = phrase("Site")
    MOVEMENT = phrase("Type of movement")
    STATUS = phrase("Status")
    DATE = phrase("Date of the balance")


_COUNTED = {INPUT, OFFERS, STOCK, OPEN_ORDERS, LOCKS, DEMAND, HISTORY}
_TABLES = {
    Role.PRICE_UNIT: {INPUT, OFFERS},
    Role.TIME_UNIT: {INPUT, OFFERS},
    Role.CURRENCY: {INPUT, OFFERS, BUDGETS},
    Role.VALIDITY: {INPUT, OFFERS},
    Role.FUND: {*_COUNTED, BUDGETS},
    Role.UNIT: _COUNTED,
    Role.SITE: {*_COUNTED, DAYS_OUT, PAST_STOCK},
    Role.MOVEMENT: {HISTORY, STOCK},
    Role.STATUS: TABLES_WITH_STATUS,
    Role.DATE: {STOCK, INPUT},
}
_ONLY_ONE = (Role.PRICE_UNIT, Role.UNIT, Role.DATE)
_PRICE_UNIT_KEYS = name_keys(
    "price unit, price units, per, price per, priced per, price uom, price qty, price quantity, "
    "price basis, price base, price base quantity, pricing unit, pricing quantity, per qty, "
    "cost unit, unit of price, unidad de precio, unidad precio, precio por, por, base de precio, "
    "cantidad base, base qty, base quantity, for qty, price factor, price divisor, PE, por cada, "
    "cantidad base precio, pour, unité de prix, prix par, prix pour, par, base de prix, "
    "quantité de base"
)
_UNIT = stems("uom, um, udm, u m, unit, unidad, unite, oun, bun, measure, medida, mesure")
_NO_UNIT = stems("org*, business, health, salud, medica, cost*, price, precio, prix, weight, vol*")
_PACKAGING = stems("pack*, present*, emball*, empaque, envase, conditionn*, form*, strength, dos*")
_VALIDITY = stems(
    "valid*, vigen*, valable, effective, contract end, contract start, end date, start date, "
    "fecha fin, fecha inicio, date fin, date de fin, date debut, expir*, until, hasta, echeance"
)
_FUND = stems(
    "fund, funds, funding, funder, donor, grant, fondo*, financ*, donante, fonds, bailleur"
)
SHELF_WORDS = stems("bin, shelf, rack, location, ubicacion, estante, emplacement, rayon, casier")
_SITE = stems(
    "site*, facilit*, store, stores, ward, warehouse*, clinic*, hospital, branch, department, "
    "dept, centre, center, pharmacy, depot, outlet, plant, org unit, orgunit, organisation unit, "
    "organisationunit*, region, district, province, county, almacen, bodega, establecimiento, "
    "sucursal, servicio, centro, farmacia, sede, sitio, distrito, provincia, unidad de salud, "
    "magasin, entrepot, etablissement, structure, formation sanitaire, fosa, service, pharmacie, "
    "hopital, dispensaire, lieu, lugar, clinique, clinica, posta"
)
_KIND = stems("type, kind, tipo, clase, nature, reason, motivo, motif, concepto, category")
_MOVEMENT = stems(
    "movement, mvt, mvmt, transaction, txn, trans, direction, in out, voucher, entry, operation, "
    "movimiento, transaccion, operacion, mouvement, sens, debit, credit, e s, i o, bwart, mov, trx"
)
_REFERENCE = stems("no, nr, n, number, numero, id, ref*, date, fecha, time, by, qty, quantity")
_STATUS = stems(
    "*status, state, stage, phase, condition, disposition, availability, estado, estatus, "
    "situacion, etapa, fase, condicion, disponibilidad, statut, etat, etape, situation, "
    "disponibilite, progress, avancement, workflow, sts"
)
_OF_QUALITY = stems("qc, qa, quality, calidad, qualite, vvm, pcv")
_NOTES = stems("note*, nota*, comment*, remark*, remarque*, observ*")
_CALLED_OFF = stems("cancel*, annul*, anulad*, void*")
# Beside one of these, a column's other values are statuses too.
_SURELY_A_STATUS = stems(
    "open, confirmed, released, available, unrestricted, passed, posted, abiert[oa], "
    "confirmad[oa], liberad[oa], disponible, ouverte?, confirmee?, liberee?, purchase order"
)
DATE_OF_A_LOT = stems("receiv*, receipt, recep*, recib*, entrada, ingreso, entree, order*, deliv*")
_NOT_A_PLACE = stems("level, nivel, niveau, life, qty, quantity, stock, price, cost")
_PLANNING = stems(
    "planned, planifi*, propos*, propuest*, request*, requisition*, solicitud, quot*, cotiza*, "
    "devis, rfq, suggest*, expire, inspection, value, valor, valeur, presupuesto, solde, pending, "
    "expected, previs*, prevu*, estim*"
)
_PARTIES = stems("supplier, vendor, manufactur*, proveedor, fournisseur, fabric*, categor*, group*")
# A lot named B12 is no box of 12.
_CODE_OR_FIGURE = re.compile(r"[A-Za-z]|[A-Za-z]{0,3}[-.]?[\d., ]+")
_FROM = stems("from, source, origin, origen, desde, origine, provenance")
_TO = stems("to, dest*, target, hacia, vers")
_NUMBERED = stems("no, nr, n, nro, num, number, numero, id, ref*")
_COUNTED_FIGURE = stems("qty, quantit*, cantidad, qte")
# In and out, issue and receipt, entrada and salida, debit and credit, adjustment, transfer.
_INITIALS = re.compile(r"(?i)[ioresdcat+-]|gi|gr|is|rc|rt|aj|tr|iss|rec|ret|adj|trf|sal|ent|dev")
_PER_SOME = re.compile(r"(?i)(per|por|par|pour|les?|/) ?\w")
_OF_A_COUNT = name_keys(
    "month, mes, mois, period, periodo, période, week, semana, semaine, quarter, trimestre, "
    "snapshot, count no, count number"
)
_MOST_CODES = 12
_MOST_KINDS = 40
_ROWS_LOOKED_AT = 2000
_WORDS_OF_A_STATUS = 6


def roles_of(table: str) -> tuple[Role, ...]:
    return tuple(role for role in Role if table in _TABLES[role])


def find_roles(
    block: Block, table: str, fields: Mapping[int, str], chosen: Mapping[str, str]
) -> dict[int, Role]:
    """By column. The planner's choices come first, then the headers, then the cells."""
    labels = {index: chosen.get(key) for index, key in block.column_keys.items()}
    roles = {i: Role(label) for i, label in labels.items() if label in roles_of(table)}
    free = [
        _Column(block, index, table, {name: at for at, name in fields.items()})
        for index, label in labels.items()
        if label is None and index not in fields and not block.headings[index].is_period
    ]
    for tests in (_BY_HEADER, _BY_CELLS):
        for column in free:
            for role in roles_of(table):
                is_open = role not in _ONLY_ONE or role not in roles.values()
                if column.index not in roles and is_open and role in tests and column.is_filled:
                    roles |= {column.index: role} if tests[role](column) else {}
    return dict(sorted(roles.items()))


def names_a_price_unit(header: str) -> bool:
    """ "Price/unit" is a price."""
    return name_key(header) in _PRICE_UNIT_KEYS and not re.search(r"[/(]", header)


def is_surely_a_status(text: str, table: str) -> bool:
    return bool(_SURELY_A_STATUS.fullmatch(spaced(text))) and verdict_of(text, table) is not None


def names_a_status(block: Block, index: int, table: str) -> bool:
    header = header_words(block, index)
    return bool(_STATUS.search(header) or (table == STOCK and _OF_QUALITY.search(header)))


def names_remarks(block: Block, index: int) -> bool:
    return bool(_NOTES.search(header_words(block, index)))


class _Column:
    def __init__(self, block: Block, index: int, table: str, fields: Mapping[str, int]) -> None:
        self.index, self._table, self._fields = index, table, fields
        self._block, self._cells = block, block.columns[index]
        self._title = block.headings[index].text
        self._header, self._key = header_words(block, index), name_key(self._title)
        self.is_filled = any(cell is not None for cell in self._cells)

    @cached_property
    def _values(self) -> list[str]:
        return [as_text(cell) for cell in set(self._cells) - {None}]

    @cached_property
    def _kinds(self) -> list[str]:
        """Its few values, if it sorts the rows into kinds."""
        is_names = self._key in NAME_KEYS or self._key in ITEM_KEYS
        return [] if is_names or len(self._values) > _MOST_KINDS else self._values

    @cached_property
    def _is_dates(self) -> bool:
        return holds_dates(self._header, self._cells)

    def _mostly(self, test: Callable[[str], object]) -> bool:
        return sum(bool(test(text)) for text in self._kinds) > len(self._kinds) / 2

    def _varies_within_an_item(self) -> bool:
        items = self._block.columns[self._fields.get("Item", self.index)]
        return len(set(zip(items, self._cells, strict=True))) > len(set(items))

    def named_price_unit(self) -> bool:
        return (
            names_a_price_unit(self._title)
            and "Price" in self._fields
            and all(units_in(text) or not parse_number(text) for text in self._values)
        )

    def holds_price_units(self) -> bool:
        return "Price" in self._fields and self._mostly(
            lambda text: _PER_SOME.match(text) and units_in(text)
        )

    def holds_time_units(self) -> bool:
        units = (*DAYS_IN, Unit.WORKING_DAYS)
        has_duration = not self._fields.keys().isdisjoint(("Lead time", "Useful life"))
        return has_duration and self._mostly(lambda text: UNIT_WORDS.get(name_key(text)) in units)

    def named_currency(self) -> bool:
        return self._key in CURRENCY_KEYS

    def holds_currencies(self) -> bool:
        return self._mostly(lambda text: text.isupper() and text.lower() in CURRENCY_CODES)

    def named_validity(self) -> bool:
        is_priced = not self._fields.keys().isdisjoint(("Price", "Pack price"))
        return is_priced and bool(_VALIDITY.search(self._header)) and self._is_dates

    def named_fund(self) -> bool:
        return bool(_FUND.search(self._header))

    def named_unit(self) -> bool:
        if self._key in UNIT_KEYS:
            is_counts = all(map(parse_number, self._values))
            is_of_issue = "Quantity" in self._fields and "issue" in self._key
            return not is_counts or is_of_issue or self._table in (INPUT, OFFERS)
        is_unit = _UNIT.search(self._header) and not _NO_UNIT.search(self._header)
        return bool(is_unit) and self.holds_units()

    def holds_units(self) -> bool:
        if "Pack size" in self._fields and _PACKAGING.search(self._header):
            return False
        texts = self._kinds or ([] if self._key in NAME_KEYS else sample_of(self._cells))
        units = [units_in(text) for text in texts if not _CODE_OR_FIGURE.fullmatch(text)]
        says_more = _UNIT.search(self._header) or any(unit not in (None, 1) for unit in units)
        return sum(map(bool, units)) > len(texts) / 2 and bool(says_more)

    def named_site(self) -> bool:
        if self._key in ("state", "estado") and self._table in (HISTORY, DEMAND):
            return not any(verdict_of(text, self._table) is not None for text in self._values)
        is_place = _SITE.search(self._header) or SHELF_WORDS.search(self._header)
        is_other = any(words.search(self._header) for words in (_KIND, _STATUS, _NOT_A_PLACE))
        return bool(is_place) and not (is_other or self._is_dates or self._is_destination())

    def _is_destination(self) -> bool:
        """In a list of moves in which some place both gets goods and gives them."""
        if self._table != HISTORY or not _TO.search(self._header) or not self._kinds:
            return False
        columns = self._block.columns.items()
        sources = (own for i, own in columns if _FROM.search(header_words(self._block, i)))
        places = set(self._cells) - {None}
        return not self._is_dates and any(not places.isdisjoint(own) for own in sources)

    def named_movement(self) -> bool:
        if not self._kinds or self._is_dates or "Quantity" not in self._fields:
            return False
        if self._is_destination() or flags_returns(self._title, self._kinds):
            return self._table == HISTORY
        if _STATUS.search(self._header) or _REFERENCE.search(self._header):
            return False
        is_kind, is_movement = _KIND.search(self._header), _MOVEMENT.search(self._header)
        # Documents' numbers differ in each row, and codes such as 101 and 261 come again.
        is_coded = len(self._kinds) <= min(_MOST_CODES, len(self._cells) / 2)
        is_worded = not any(c.isdigit() for c in "".join(self._kinds))
        if is_movement and (is_kind or is_worded or (is_coded and self._is_bare_movement())):
            return True
        is_bare = bool(_KIND.fullmatch(self._header)) and self._table == HISTORY
        return is_bare and (any(map(movement_of, self._kinds)) or self._varies_within_an_item())

    def _is_bare_movement(self) -> bool:
        return bool(_MOVEMENT.fullmatch(self._header)) and self._header not in ("debit", "credit")

    def holds_movements(self) -> bool:
        kinds = {movement_of(text) for text in self._kinds} - {None}
        is_history = self._table == HISTORY and "Quantity" in self._fields
        is_ledger = self._table == STOCK and len(kinds) > 1
        if (is_history or is_ledger) and self._mostly(movement_of):
            return True
        return is_history and self._hints_at_movements() and self._varies_within_an_item()

    def _hints_at_movements(self) -> bool:
        """Initials, or descriptions and documents' numbers that say both in and out."""
        if len(self._kinds) > 1 and all(map(_INITIALS.fullmatch, self._kinds)):
            return True
        if set(self._kinds) == {"1", "-1"}:
            return True
        texts = [as_text(cell) for cell in self._cells[:_ROWS_LOOKED_AT]]
        kinds = [movement_of(kind_of(text)) for text in texts]
        if Movement.NOT_USE in kinds and all(map(DOCUMENT_NUMBER.fullmatch, texts)):
            return True
        return {Movement.USE, Movement.NOT_USE} <= set(kinds) and kinds.count(None) < len(kinds) / 5

    def named_status(self) -> bool:
        if names_a_status(self._block, self.index, self._table):
            return not self._is_dates
        verdict = verdict_of(self._header, self._table)
        if verdict is None or not self._header:
            return False
        words = (_COUNTED_FIGURE, RECEIPT_WORDS, USE_WORDS) if self._table == HISTORY else ()
        if holds_figures(self._cells) and any(own.search(self._header) for own in words):
            return False
        if all(truth_of(text) is not None for text in self._values):
            return True
        if _NUMBERED.search(self._header):
            return False
        # A date of cancelling, a reason for a hold, or a quantity that is blocked.
        is_history = self._table in (HISTORY, DEMAND) and holds_figures(self._cells)
        return (
            verdict is not Verdict.COUNT and not is_history and not _PLANNING.search(self._header)
        )

    def holds_statuses(self) -> bool:
        if self._key in NAME_KEYS or self._key in ITEM_KEYS or _PARTIES.search(self._header):
            return False
        texts = (text for text in self._values[:5000] if text.count(" ") < _WORDS_OF_A_STATUS)
        verdicts = (verdict_of(text, self._table) for text in texts)
        if self._table == OPEN_ORDERS and any(_CALLED_OFF.search(spaced(t)) for t in self._kinds):
            return True
        kinds = [] if names_remarks(self._block, self.index) else self._kinds
        is_sure = len(kinds) > 1 and any(is_surely_a_status(text, self._table) for text in kinds)
        return is_sure or any(verdict not in (None, Verdict.COUNT) for verdict in verdicts)

    def holds_balance_dates(self) -> bool:
        if OTHER_DATES.search(self._header) or DATE_OF_A_LOT.search(self._header):
            return False
        is_period = self._key in _OF_A_COUNT
        has_stock = not self._fields.keys().isdisjoint(("Quantity", "Initial inventory"))
        return has_stock and (is_period or self._is_dates) and self._varies_within_an_item()


_BY_HEADER = {
    Role.PRICE_UNIT: _Column.named_price_unit,
    Role.TIME_UNIT: _Column.holds_time_units,
    Role.CURRENCY: _Column.named_currency,
    Role.VALIDITY: _Column.named_validity,
    Role.FUND: _Column.named_fund,
    Role.UNIT: _Column.named_unit,
    Role.SITE: _Column.named_site,
    Role.MOVEMENT: _Column.named_movement,
    Role.STATUS: _Column.named_status,
}
_BY_CELLS = {
    Role.PRICE_UNIT: _Column.holds_price_units,
    Role.CURRENCY: _Column.holds_currencies,
    Role.UNIT: _Column.holds_units,
    Role.MOVEMENT: _Column.holds_movements,
    Role.STATUS: _Column.holds_statuses,
    Role.DATE: _Column.holds_balance_dates,
}
