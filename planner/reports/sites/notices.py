"""What a planner should know of a plan that pools several sites, or leaves them out."""

from collections import Counter
from collections.abc import Iterator

from planner.domain import Plan
from planner.domain.district import District
from planner.reports.notice import Notice, Severity, Topic
from planner.words import plural, say, short_listing


def site_notices(plan: Plan) -> Iterator[Notice]:
    if site := plan.problem.site:
        what = say("Only the site {site} is planned", site=site)
        yield Notice(Severity.NOTE, Topic.SITES, what, say("the others' stock is not counted"))
    if (district := plan.problem.district) is None:
        return
    yield Notice(
        Severity.NOTE,
        Topic.SITES,
        say("Buying is planned for {count} sites added up as one store", count=len(district.sites)),
        say("that assumes that goods can move between sites within a period"),
        say("Make the transfers too, or a site may run out while others have stock."),
    )
    if old := [site for spread in district.spreads for site in spread.with_old_stock]:
        yield Notice(
            Severity.WARNING,
            Topic.SITES,
            plural(
                "{count} balance is from an old report, at {sites}",
                "{count} balances are from old reports, at {sites}",
                len(old),
                sites=short_listing(list(dict.fromkeys(old))),
            ),
            say("such stock counts for buying, but none of it is moved"),
            say("Ask for new reports."),
        )
    if any(decision.is_confirmed for decision in district.decisions):
        yield from _unmet_confirmations(plan, district)


def _unmet_confirmations(plan: Plan, district: District) -> Iterator[Notice]:
    from planner.transfers.moves import moves_of

    unmet = Counter[tuple[str, str | None, str]]()
    for each in (each for each in district.decisions if each.is_confirmed):
        unmet[each.item, each.giver, each.taker] += each.quantity
    for move in (move for move in moves_of(plan) if move.is_confirmed):
        unmet[move.item, move.giver, move.taker] -= move.quantity
    for (code, _, taker), units in (+unmet).items():
        yield Notice(
            Severity.SERIOUS,
            Topic.SITES,
            plural(
                "A confirmed transfer of item {code} to {site} lacks {count} unit",
                "A confirmed transfer of item {code} to {site} lacks {count} units",
                units,
                code=code,
                site=taker,
            ),
            say("the giver does not have that much of the lot"),
            say("If the stock shows it as made already, remove it from Transfer decisions."),
        )
