"""One sound plan, then each rule broken in turn."""

from dataclasses import replace

import pytest

from planner.domain import (
    Buffer,
    Cause,
    Floor,
    Lock,
    Maximum,
    OrderLine,
    PeriodBudget,
    Plan,
    Shortfall,
    Ved,
    Zone,
    audit,
    replay,
)
from tests.builders import item, offer, problem

ACME = offer(2, pack_size=5, capacity=30, minimum=10)
SLOW = offer(1, "Slow", lead_time=2)
ITEM = item([10, 10], ACME, SLOW, safety_stock=5, volume=1, zone="Fridge", holding_cost=1)
SOUND = (ACME, 1, 15), (ACME, 2, 10)


def plan(lines=SOUND, issues=(10, 10), facts=None, **limits):
    planned = replace(ITEM, **facts or {})
    orders = [OrderLine("A", *line) for line in lines]
    return Plan(problem(planned, **limits), (replay(planned, orders, issues),))


def with_ledger(**changes):
    (sound,) = plan().items
    ledger = (sound.ledger[0]._replace(**changes), sound.ledger[1])
    return replace(plan(), items=(replace(sound, ledger=ledger),))


def test_a_sound_plan_passes_at_its_limits():
    assert audit(plan(budget=60, warehouse=15, zones=(Zone("Fridge", 15),))) == []
    assert audit(plan(budget=50, budget_includes_holding=False)) == []


@pytest.mark.parametrize(
    ("broken", "rule"),
    [
        (plan([(ACME, 1, 26)]), "packs"),
        (plan([(ACME, 1, 35)]), "supplier capacity"),
        (plan([(ACME, 1, 20), (ACME, 2, 5)]), "minimum order"),
        (plan([(ACME, 1, 15), (ACME, 1, 10)]), "one line"),
        (plan([*SOUND, (SLOW, 1, 1)]), "horizon"),
        (plan([(replace(ACME, price=1), 1, 25)]), "no such offer"),
        (plan(facts={"locks": (Lock("Acme", 2, 15),)}), "lock"),
        (plan(facts={"locks": (Lock("Acme", 2, 0),)}), "lock"),
        (plan([(ACME, 1, 30)], issues=(11, 10)), "issue"),
        (with_ledger(expired=5, closing=0), "FEFO"),
        (plan(budget=59.99), "budget"),
        (plan(period_budgets=(PeriodBudget(2, 2, 24.99),)), "Budget for period 2"),
        (plan(warehouse=14.99), "Warehouse"),
        (plan(zones=(Zone("Fridge", 14),)), "Fridge"),
        (plan([(ACME, 1, 15)]), "service"),
        (plan(issues=(9, 10)), "issuing"),
        (plan(issues=(9, 10), facts={"useful_life": 1}), "issuing"),
        (plan(issues=(9, 10), facts={"service_level": 0.5, "holds_back": False}), "issuing"),
        (plan(facts={"safety_stock": 0, "buffer": Buffer(floors=(5, 6))}), "safety_stock"),
        (plan([(ACME, 1, 30)], facts={"maximum": Maximum(1, (15, 15))}), "maximum stock"),
        (plan([(ACME, 1, 20)]), "safety_stock"),
        (
            replace(plan(), shortfalls=(Shortfall("A", 1, Floor.SERVICE, 1, Cause.BUDGET),)),
            "not in",
        ),
        (replace(plan(), bound=60.01), "bound"),
        (replace(plan(), items=()), "items"),
    ],
)
def test_a_broken_rule_is_found(broken, rule):
    assert rule in " ".join(audit(broken))


def test_shortfalls_are_matched_in_any_order_and_to_the_last():
    missed = [(Floor.SERVICE, 5), (Floor.SAFETY_STOCK, 5)]
    both = tuple(Shortfall("A", 2, *each, Cause.BUDGET) for each in missed)
    short = plan([(ACME, 1, 15)])
    assert audit(replace(short, shortfalls=both)) == []
    assert audit(replace(short, shortfalls=both[::-1])) == []
    assert audit(replace(short, shortfalls=both[:1])) == [
        "item A, period 2: safety_stock: a shortfall of 5 is not reported"
    ]


def test_only_vital_stock_may_add_to_a_store_that_is_overfull():
    def adding(ved):
        gauze = item([0], code="gauze", stock=9, volume=1)
        added = item([10], ACME, ved=ved, volume=1)
        plans = replay(gauze, [], [0]), replay(added, [OrderLine("A", ACME, 1, 10)], [10])
        return audit(Plan(problem(gauze, added, warehouse=5), plans))

    assert adding(Ved.VITAL) == []
    assert "Warehouse" in adding(Ved.ESSENTIAL)[0]
