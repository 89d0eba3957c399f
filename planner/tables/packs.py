"""How many single units a pack or a unit of measure holds, from the way that it is written."""

import re
from functools import lru_cache
from math import prod

from planner.tables.text import name_key, name_keys, unaccented
from planner.tables.units import UNIT_WORDS, Unit

_SINGLES = frozenset(
    name_keys(
        "unit, u, un, und, unid, ud, ea, each, pc, pce, pcs, piece, no, nos, single, item, unidad, "
        "unidades, unité, pieza, pza, tab, tb, tablet, tableta, comprimido, comprimé, comp, cp, "
        "cpr, cap, capsule, cápsula, gélule, vial, viales, amp, ampoule, ampule, ampolla, "
        "ampolleta, dose, dosis, bottle, btl, frasco, botella, flacon, fl, tube, tubo, roll, "
        "rollo, rouleau, sachet, sobre, bag, bolsa, poche, kit, set, test, prueba, pair, par, "
        "paire, syringe, jeringa, seringue, inhaler, inhalador, pen, suppository, supositorio, "
        "suppositoire, pessary, óvulo, ovule, patch, parche, cycle, ciclo, jar, pot, can, bidon, "
        "glove, guante, gant, needle, aguja, aiguille, mask, mascarilla, masque, condom, condón, "
        "condones, préservatif, swab, gasa, compresse, lancet, lanceta, lancette, dressing, "
        "bandage, implant, gragea, loose, unitario, unitaire, individual, canister, cylinder, "
        "pfs, litre, liter, litro, gallon, galón, jerrycan, ampoula, lozenge, device, "
        "catheter, sonda, sonde"
    )
)
_COUNTS = {
    key: count
    for count, names in {
        12: "twelve, doce, douze, dozen, doz, dz, dzn, docena, douzaine",
        10: "ten, decena, dizaine",
        100: "hundred, ciento, cien, cent, centena, centaine",
        144: "gross, gruesa, grosse",
        1000: "thousand, millar, mil, mille, millier",
    }.items()
    for key in name_keys(names)
}
_CONTAINERS = frozenset(
    name_keys(
        "bx, pk, pkt, pck, pac, packet, ctn, cs, cj, cja, paq, bte, bt, pqt, tin, lata, empaque, "
        "emballage, b, p, c, cx, pak, lot"
    )
)
_INNER_PACKS = frozenset(name_keys("strip, blister, tira, plaquette, card, bundle, blísteres"))
_LINKS = frozenset(name_keys("of, de, x, con, with, per, por, par, s, a, l"))
# The 100 of "100 ml" is what one bottle holds.
_CONTENTS = re.compile(
    r"\d+(?:[.,]\d+)? ?(?:ml|cl|l|lt|ltrs?|lit(?:re|er|ro)s?|mg|mcg|g|gm|gr|kg|cm|mm|m|iu|ui|%)\b"
)
_PARTS = re.compile(r"[1-9]\d{0,2}(?:[,. ]\d{3})+(?!\d)|\d+(?:[.,]\d+)?|[a-z]+")
_HALF_A_DOZEN = re.compile(r"(half|media|demie?)[ -](a )?(dozen|docena|douzaine)")
_MULTIPLIED = re.compile(r"x|\*|\bof\b|\bde\b")


@lru_cache(maxsize=4096)
def units_in(text: str) -> float | Unit | None:
    """ "Box of 100", "10 x 10" and "100s" hold 100, and "vial" 1. A bare "box" is Unit.PACKS."""
    plain, measures = _CONTENTS.subn(" ", unaccented(text).replace("×", "x").replace("(s)", ""))
    parts = _PARTS.findall(_HALF_A_DOZEN.sub("6", plain))
    figures = [re.sub(r"[,. ](?=\d{3}(?!\d))", "", part) for part in parts if part[0].isdigit()]
    names = [_singular(part) for part in parts if part.isalpha() and part not in _LINKS]
    if not all(map(str.isdigit, figures)) or not all(map(_is_known, names)) or "-" in plain[:1]:
        return None
    if len(figures) > 1 and not _MULTIPLIED.search(re.sub("box|bx", "", plain)):
        return None
    counts = [*map(int, figures), *(_COUNTS[name] for name in names if name in _COUNTS)]
    if len(counts) == 1 and _INNER_PACKS & set(names[1:] if plain[0].isalpha() else names):
        # "Box of 10 strips" does not say what a strip holds.
        return None
    if counts:
        return float(prod(counts))
    if any(map(_is_container, names)):
        return Unit.PACKS if len(plain.strip()) > 1 else None
    return 1.0 if (names or measures) and _SINGLES.issuperset(names) else None


def _singular(word: str) -> str:
    return next((form for form in (word, word[:-1]) if word[-1] == "s" and _is_known(form)), word)


def _is_container(word: str) -> bool:
    return word in _CONTAINERS or UNIT_WORDS.get(name_key(word)) is Unit.PACKS


def _is_known(word: str) -> bool:
    return word in _SINGLES or word in _COUNTS or word in _INNER_PACKS or _is_container(word)
