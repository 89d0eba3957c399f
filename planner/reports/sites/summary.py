"""What the transfers come to, in words."""

from collections.abc import Sequence

from planner import words
from planner.domain import Plan, Problem
from planner.reports import wording
from planner.reports.key_figures import Tile
from planner.transfers import Reason
from planner.transfers.moves import Move, savings_of
from planner.words import phrase, plural, say

REASONS = {
    Reason.STOCKOUT: phrase("Stock-out"),
    Reason.EXPIRY: phrase("Expiry"),
    Reason.TOP_UP: phrase("Top-up"),
}


def site_name(problem: Problem, code: str | None, *, is_delivery: bool = False) -> str:
    if code is None:
        return say("Delivery") if is_delivery else say("The store")
    site = problem.district.by_code.get(code) if problem.district else None
    return f"{code} · {site.name}" if site and site.name and site.name != code else code


def site_tiles(plan: Plan, moves: Sequence[Move]) -> list[Tile]:
    problem, saved = plan.problem, savings_of(plan)
    trips = len({(move.giver, move.taker) for move in moves})
    tiles = [
        Tile(
            say("Transfers"),
            words.number(len(moves)),
            plural("in {count} trip", "in {count} trips", trips),
            say(
                "A transfer is one lot from one site to another, and a trip all that goes that way."
            ),
        ),
        Tile(
            say("Stock-outs saved"),
            words.number(saved.stockouts_before - saved.stockouts_after),
            say(
                "{before} without, {after} with",
                before=saved.stockouts_before,
                after=saved.stockouts_after,
            ),
            say(
                "Each item that runs out at a site in {period}, without and with the transfers. "
                "Where there is too little for all, they share the shortage, so more sites may "
                "run out, each by less.",
                period=wording.period(problem, 1),
            ),
        ),
        Tile(
            say("Expiry saved"),
            wording.money(saved.expiry_before - saved.expiry_after, problem),
            say("{value} still expires", value=wording.money(saved.expiry_after, problem)),
            say("Against the stock staying where it is now for the whole plan."),
        ),
    ]
    district = problem.district
    if district and district.reporting_rate is not None:
        late = sum(bool(site.missing_since) for site in district.sites)
        tiles.append(
            Tile(
                say("Reporting rate"),
                wording.percent(district.reporting_rate),
                plural("{count} site sent nothing", "{count} sites sent nothing", late),
                say("Of the items that each site has reported within a year, for the last period."),
            )
        )
    return tiles
