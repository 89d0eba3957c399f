"""How much of a line is bought before it has to be."""

from planner.domain import ItemPlan, OrderLine


def bought_ahead(line: OrderLine, plan: ItemPlan) -> int:
    """Whole packs that no floor or issue needs before this supplier could deliver again."""
    if line.locked:
        return 0
    floors, offer = plan.item.safety_floors, line.offer
    rows = plan.ledger[line.arrives - 1 : line.arrives - 1 + offer.calendar.every]
    spare, expired = line.quantity, 0
    for row in rows:
        expired += (
            row.expired if plan.item.last_usable_under(offer, line.arrives) == row.period else 0
        )
        spare = min(spare, max(0, row.closing - floors[row.period - 1]) + expired)
    spare -= spare % offer.pack_size
    return spare if spare == line.quantity else min(spare, line.quantity - offer.smallest_order)
