"""The words that are accepted for a class, a setting's name and a setting's options."""

import re
from functools import lru_cache

from planner.tables.schema import (
    AFTER_LAST,
    BUDGET,
    BUDGET_FROM,
    BUDGET_SPENT,
    BUDGET_UNTIL,
    BUFFER_SCALE,
    BUYER_ADDRESS,
    BUYER_NAME,
    CORRECT_HISTORY,
    DATE_ORDER,
    DECIMAL_MARK,
    DELIVER_TO,
    FORECAST_SCALE,
    HOLD_BACK,
    INSIDE_A_PERIOD,
    LEAST_SHELF_LIFE,
    MAXIMUM_MONTHS,
    MOST_AUTOMATIC,
    ORDER_NOTE,
    OVERDUE_LIMIT,
    PAPER,
    SETTING_FIELDS,
    SITE,
    SMALLEST_TRANSFER,
    WAREHOUSE,
    WHERE_BLANK,
)
from planner.tables.text import name_key, name_keys, words
from planner.tables.units import MONEY_WORDS, without_volume_unit
from planner.words.catalogue import translations

_OPTION_WORDS = {
    "Vital": "V, vitale, vitales, vitaux",
    "Essential": "E, esencial, esenciales, essentiel, essentielle, essentiels",
    "Desirable": "D, N, NE, non-essential, not essential, deseable, deseables, no esencial, "
    "souhaitable, non essentiel, non essentielle",
    "yes": "y, true, 1, on, sí, verdadero, oui, vrai",
    "no": "n, false, 0, off, falso, non, faux",
    "automatic": "auto, automático, automática, automatique",
    "none": "nil, ninguno, ninguna, aucun, aucune, néant",
    "no limit": "none, unlimited, sin límite, ilimitado, illimité, sans limite",
    "continues": "continue, goes on, continúa",
    "ends": "end, stops, termina, finit, se termine",
    "by day": "day, days, por día, par jour",
    "whole periods": "whole period, periodos enteros, périodes entières",
    "stock-out": "out of stock, desabasto, rotura de stock, rupture, rupture de stock",
    "real": "real fall, discontinued, réel, réelle",
    "sent": "open, ordered, on order, partial, partly received, enviado, enviada, envoyé, envoyée",
    "received": "delivered, closed, complete, recibido, recibida, reçu, reçue, livré, livrée",
    "inactive": "inactivo, inactif",
    "discontinued": "descontinuado, descatalogado, arrêté",
    "out of stock": "agotado, épuisé",
    "cancelled": "canceled, void, cancelado, cancelada, anulado, anulada, annulé, annulée",
    "counted": "count, contado, compté",
    "estimated": "estimate, estimado, estimé",
    "A4": "DIN A4",
    "Letter": "US letter, carta, lettre",
    "confirmed": "confirm, confirmado, confirmada, confirmé, confirmée",
    "struck out": "struck, strike out, tachado, tachada, descartado, descartada, rayé, rayée",
    "point": "dot, period, full stop, decimal point, punto",
    "comma": "decimal comma, coma, virgule",
    "day first": "DMY, DM, day, day month, day month year, dd/mm, dd/mm/yyyy, dd/mm/yy, "
    "dd/mm/aaaa, jj/mm/aaaa, DMA, JMA",
    "month first": "MDY, MD, month, month day, month day year, mm/dd, mm/dd/yyyy, mm/dd/yy, "
    "mm/dd/aaaa, mm/jj/aaaa, US",
}
_OPTION_KEYS = {option: name_keys(f"{option}, {words}") for option, words in _OPTION_WORDS.items()}
_MARKS = {".": "point", ",": "comma"}

_CLASS_WORDS = (
    ("Vital", "vital", "vital"),
    ("Essential", "esencial", "essentiel"),
    ("Desirable", "deseable", "souhaitable"),
)
_SETTING_WORDS = {
    BUDGET: "total budget, overall budget, budget total, budget limit, budget amount, "
    "available budget, presupuesto, presupuesto total, budget global",
    WAREHOUSE: "warehouse, storage capacity, warehouse volume, warehouse space, warehouse size, "
    "capacidad del almacén, capacidad de almacén, capacidad almacén, capacidad de bodega, "
    "capacidad de almacenamiento, capacité de l'entrepôt, capacité d'entrepôt, capacité entrepôt, "
    "capacité de stockage, capacité du magasin",
    "Periods": "final planning time, planning periods, number of periods, horizon, "
    "planning horizon, periodos, número de periodos, horizonte, périodes, nombre de périodes",
    BUDGET_SPENT: "spent, already spent, spent so far, presupuesto gastado, budget dépensé",
    BUDGET_FROM: "budget start, budget starts, presupuesto desde, début du budget",
    BUDGET_UNTIL: "budget to, budget end, budget ends, presupuesto hasta, fin du budget",
    BUYER_NAME: "buyer, buyer's name, organisation, organization, comprador, acheteur",
    BUYER_ADDRESS: "buyer's address, invoice address, dirección del comprador, "
    "adresse de l'acheteur",
    DELIVER_TO: "delivery address, ship to, entregar en, livrer à, adresse de livraison",
    LEAST_SHELF_LIFE: "minimum shelf life, least shelf life accepted, vida útil mínima, "
    "durée de vie minimale",
    ORDER_NOTE: "order note, PO note, nota del pedido, note de commande",
    PAPER: "paper, page size, papel, papier",
    "Budget includes holding": "budget includes holding cost, budget includes inventory cost, "
    "el presupuesto incluye almacenamiento, le budget inclut le stockage",
    "Holding rate": "holding cost rate, annual holding rate, holding rate a year, carrying rate, "
    "holding rate per year, tasa de mantenimiento, tasa de almacenamiento, taux de possession",
    "Days per period": "period length, days in a period, días por periodo, jours par période",
    "Start date": "plan start, first period, fecha de inicio, date de début",
    "Currency": "moneda, divisa, devise, monnaie",
    "Volume unit": "unit of volume, unidad de volumen, unité de volume",
    "Rationing order": "priority order, priorities, orden de racionamiento, ordre de rationnement",
    HOLD_BACK: "hold back stock, hold back, retener existencias, retener stock, retenir le stock",
    WHERE_BLANK: "default safety stock, safety stock if blank, safety stock when blank, "
    "minimum months of stock, min MOS, stock de seguridad por defecto, "
    "stock de sécurité par défaut",
    MOST_AUTOMATIC: "maximum automatic safety stock, max automatic safety stock, "
    "automatic safety stock limit, stock de seguridad automático máximo, "
    "stock de sécurité automatique maximum",
    MAXIMUM_MONTHS: "max stock months, maximum stock in months, maximum months of stock, "
    "max months of stock, max MOS, stock máximo meses, meses máximos de stock, "
    "stock maximum mois, mois de stock maximum",
    AFTER_LAST: "after last period, after the plan, después del último periodo, "
    "après la dernière période",
    INSIDE_A_PERIOD: "dates within a period, fechas dentro de un periodo, dates dans une période",
    OVERDUE_LIMIT: "overdue order limit, overdue orders limit, límite de retraso, limite de retard",
    CORRECT_HISTORY: "correct past use, correct for stock-outs, corregir historial, "
    "corregir el historial, corriger l'historique",
    FORECAST_SCALE: "escala de la previsión, échelle des prévisions",
    BUFFER_SCALE: "escala del stock de seguridad, échelle du stock de sécurité",
    SITE: "plan for site, sitio",
    SMALLEST_TRANSFER: "minimum transfer, minimum transfer value, min transfer, least transfer, "
    "smallest move, minimum move, smallest transfer value, least transfer value, "
    "transferencia mínima, transfert minimum",
    DECIMAL_MARK: "decimal separator, decimal, separador decimal, séparateur décimal",
    DATE_ORDER: "date format, formato de fecha, orden de fecha, format de date, ordre des dates",
    **{
        f"{ved} service level": f"service level {ved}, {ved} service, default service level {ved}, "
        f"nivel de servicio {spanish}, niveau de service {french}"
        for ved, spanish, french in _CLASS_WORDS
    },
    **{
        f"{ved} stock-out target": f"stock-out target {ved}, {ved} stock-out risk, "
        f"stock-out risk {ved}, {ved} target, objetivo de desabasto {spanish}, "
        f"riesgo de desabasto {spanish}, objectif de rupture {french}, risque de rupture {french}"
        for ved, spanish, french in _CLASS_WORDS
    },
    **{
        f"{ved} stock-out factor": f"stock-out factor {ved}, {ved} stock-out multiplier, "
        f"stock-out multiplier {ved}, {ved} stock-out multiple, stock-out multiple {ved}"
        for ved in ("Vital", "Essential", "Desirable")
    },
}
SETTING_KEYS = {
    key: name
    for name in SETTING_FIELDS
    for key in name_keys(f"{name}, {_SETTING_WORDS.get(name, '')}")
}
BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
# "Budget (thousands)" is not the budget.
SCALED = re.compile(
    r"(?i)\b(k|m|mn|'?000s?|x? ?1[ ,.]?0+|thousands?|mill?i[oó]n\w*|miles|milliers"
    r"|lakhs?|crores?|billions?|cents?|centavos|centimes|pence|dozens?)\b"
)
_PART_OF_A_YEAR = re.compile(
    r"(?i)(\b(per|a|each|por|par)\b|/) ?(day|week|month|quarter|p[eé]riod|mes|mois|trimestre)"
    r"|\b(weekly|monthly|quarterly|mensual|mensuel|Q[1-4])\b"
)
NONE = frozenset(name_keys("none, nil, ninguno, ninguna, aucun, aucune, néant"))
NOTHING = NONE | frozenset(name_keys("n/a, na, null, nd, s/o, not applicable"))
UNLIMITED = frozenset(
    name_keys(
        "no limit, unlimited, never, never expires, no expiry, does not expire, sin límite, "
        "ilimitado, nunca, no caduca, illimité, sans limite, jamais"
    )
)


def match_option(text: str, options: tuple[str, ...]) -> str | None:
    """Also "V - Vital" and "Vital (V)", where every part says the same."""
    if _MARKS.get(text) in options:
        return _MARKS[text]
    for parts in ([text], re.split(r"[-–(:/=]", text)):
        for option in options:
            if all(name_key(part) in _OPTION_KEYS[option] for part in parts):
                return option
    return next((each for each in options if name_key(text) in _translated(each)), None)


def _translated(name: str) -> frozenset[str]:
    return frozenset(map(name_key, translations(name)))


@lru_cache(maxsize=1024)
def match_setting(label: str) -> str | None:
    """None too for "Budget (per month)", which is not the budget."""
    name = setting_without_asides(label)
    asides = without_volume_unit(" ".join(BRACKETS.findall(label)))
    is_part = name in (BUDGET, "Holding rate") and _PART_OF_A_YEAR.search(asides)
    return None if is_part or SCALED.search(asides) else name


def setting_without_asides(label: str) -> str | None:
    """Also "Budget in USD" and "Warehouse capacity m3"."""
    name = words(without_volume_unit(BRACKETS.sub("", label)))
    while name and (name[-1] in MONEY_WORDS or name[-1] in ("in", "en")):
        name.pop()
    keys = (name_key(label), name_key(BRACKETS.sub("", label)), "".join(name))
    translated = (each for key in keys for each in SETTING_FIELDS if key in _translated(each))
    return next(filter(None, map(SETTING_KEYS.get, keys)), None) or next(translated, None)
