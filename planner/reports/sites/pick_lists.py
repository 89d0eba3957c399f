"""A pick list for each site that gives, as a PDF."""

import re
from collections.abc import Sequence
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from reportlab.platypus import Flowable, KeepTogether, Spacer

from planner import words
from planner.domain import Problem
from planner.reports import pdf, wording
from planner.reports.sites.summary import REASONS, site_name
from planner.tables import Tables
from planner.tables.building.rows import Findings
from planner.tables.building.settings import Settings
from planner.tables.schema import PAPER
from planner.transfers.moves import Move
from planner.words import joined, say

_GAP = 14
_LONGEST_NAME = 60


def pick_lists(moves: Sequence[Move], problem: Problem, tables: Tables) -> dict[str, bytes]:
    """By a file name that is safe on any system."""
    paper = Settings(tables, Findings()).text(PAPER) or "A4"
    by_giver: dict[str | None, list[Move]] = {}
    for move in moves:
        by_giver.setdefault(move.giver, []).append(move)
    files: dict[str, bytes] = {}
    for giver, own in by_giver.items():
        title = site_name(problem, giver, is_delivery=all(move.is_delivery for move in own))
        name, taken = file_name(giver), {each.casefold() for each in files}
        name = f"{name} ({len(files)})" if f"{name}.pdf".casefold() in taken else name
        files[f"{name}.pdf"] = _pick_list(title, own, problem, paper)
    return files


def file_name(giver: str | None) -> str:
    words_only = re.sub(r"[^\w()-]+", " ", f"{say('Pick list')} {giver or ''}")
    return " ".join(words_only.split())[:_LONGEST_NAME].strip()


def pick_list_archive(moves: Sequence[Move], problem: Problem, tables: Tables) -> bytes:
    file = BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as zipped:
        for name, content in pick_lists(moves, problem, tables).items():
            zipped.writestr(name, content)
    return file.getvalue()


def print_warning(moves: Sequence[Move], problem: Problem) -> str:
    """Empty where the font has every character."""
    sites = {site for move in moves for site in (move.giver, move.taker)}
    texts = {text for move in moves for text in (move.item, move.name, move.lot)}
    missing = pdf.unprintable("".join((*texts, *(site_name(problem, site) for site in sites))))
    return missing and say(
        "The pick lists cannot show the characters {characters}. Print the sheet Transfers.",
        characters=missing[:12],
    )


def _pick_list(giver: str, moves: Sequence[Move], problem: Problem, paper: str) -> bytes:
    period = wording.capital(wording.period(problem, 1))
    parts: list[Flowable] = [
        pdf.text(say("Pick list"), 20, bold=True, colour=pdf.NAVY),
        pdf.text(joined(" · ", [say("From {site}", site=giver), period]), 12, bold=True),
    ]
    if not all(move.is_confirmed for move in moves):
        parts.append(pdf.text(say("The lines marked * are not confirmed yet."), colour=pdf.GREY))
    by_taker: dict[str, list[Move]] = {}
    for move in moves:
        by_taker.setdefault(move.taker, []).append(move)
    headers = [say("Item"), say("Name"), say("Lot"), say("Expires"), say("Reason")]
    headers += [say("Packs"), say("Quantity"), say("Picked")]
    for taker, own in sorted(by_taker.items()):
        heading = pdf.text(say("To {site}", site=site_name(problem, taker)), 11, bold=True)
        lines = pdf.table(headers, list(map(_cells, own)), paper, wide=1, figures_from=5)
        signed = pdf.text(
            say("Picked by, and received by: name, date and signature"), 7, colour=pdf.GREY
        )
        parts.append(
            KeepTogether([Spacer(0, _GAP), heading, Spacer(0, 4), lines, Spacer(0, 4), signed])
        )
        parts.append(Spacer(0, _GAP))
    return pdf.document(joined(" · ", [say("Pick list"), giver, period]), parts[:-1], paper)


def _cells(move: Move) -> list[str]:
    packs, loose = divmod(move.quantity, move.pack_size)
    in_packs = f"{words.number(packs)} × {words.number(move.pack_size)}"
    return [
        move.item + " *" * (not move.is_confirmed),
        move.name,
        move.lot,
        words.day(move.expiry_date) if move.expiry_date else "",
        say(REASONS[move.reason]),
        joined(" + ", [in_packs, words.number(loose) * bool(loose)])
        if packs and move.pack_size > 1
        else "",
        words.number(move.quantity),
        "",
    ]
