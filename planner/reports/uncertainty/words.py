"""Forecasts, risk and safety stocks in a planner's words. The text is plain."""

from collections import Counter
from collections.abc import Callable, Iterable
from statistics import fmean

from planner.domain import Cause, ItemPlan, Problem, Ved
from planner.reports import wording
from planner.reports.key_figures import Tile
from planner.reports.uncertainty.outlook import Outlook
from planner.tables.faults import items_named
from planner.uncertainty.demand import Deviation, DeviationSource
from planner.uncertainty.outcome import Estimate
from planner.uncertainty.risk import ItemRisk, Policy, Risk
from planner.uncertainty.safety_stock import Recommendation, SafetyStocks

POLICY_NAMES = {Policy.AS_PLANNED: "As planned", Policy.REORDERING: "Reordering"}
POLICY_MEANINGS = {
    Policy.AS_PLANNED: "No order changes, whatever the demand turns out to be. A store that plans "
    "again every period usually runs less risk.",
    Policy.REORDERING: "Each period the store orders up to the expected demand plus safety stock. "
    "Budget, storage and locks are left aside, and what is left of its purchases is credited.",
}
ALMOST_ALL = 0.9999
_NOTABLE_CHANCE = 0.1

_SOURCES = {
    DeviationSource.GIVEN: "as given in Demand",
    DeviationSource.FORECAST_ERRORS: "from the errors of forecasting the history",
    DeviationSource.DEMAND_ROW: "from the spread of the demand row",
}
_OBSTACLES = {
    Cause.LEAD_TIME: "lead time",
    Cause.SUPPLIER_CAPACITY: "supplier capacity",
    Cause.SHELF_LIFE: "shelf life",
    Cause.NO_OFFER: "having no supplier",
}


def outlook(each: Outlook) -> str:
    """Where an item's demand and deviation come from, and how good its forecast is."""
    if each.forecasts is None:
        return f"The item has no History to forecast from. {deviation(each.deviation)}"
    (method,), (test,) = each.forecasts.method, each.forecasts.back_tests
    use = "the forecast" if each.follows_forecast else "your figures, not the forecast"
    quality = "The history is too short or too empty to test it."
    if test.error is not None:
        quality = (
            f"Tried on the last {wording.count(test.periods, 'known period')}, "
            f"it was off by {_units(test.error)} a period on average."
        )
    return f"The plan uses {use} ({method}). {quality} {deviation(each.deviation)}"


def deviation(each: Deviation) -> str:
    sentence = f"The standard deviation is {_units(each.value)} a period, {_SOURCES[each.source]}."
    if each.value or each.source is DeviationSource.GIVEN:
        return sentence
    return f"{sentence} Its demand is taken as certain: if it is not, enter a deviation."


def deviation_sources(deviations: Iterable[Deviation]) -> str:
    deviations = list(deviations)
    counts = Counter(each.source for each in deviations)
    parts = [
        f"{_SOURCES[source]} for {wording.count(n, 'item')}" for source, n in counts.most_common()
    ]
    sentence = f"The standard deviation is {wording.listing(parts)}."
    if certain := sum(not each.value for each in deviations):
        sentence += (
            f" It is 0 for {wording.count(certain, 'item')}, whose demand is taken as certain."
        )
    return sentence


def exposed(risk: Risk, policy: Policy) -> list[ItemRisk]:
    """The items with a notable chance of running out."""
    return [each for each in risk.under(policy) if each.stockout_chance.value >= _NOTABLE_CHANCE]


def risk_headline(risk: Risk, policy: Policy) -> str:
    items, at_risk = risk.under(policy), exposed(risk, policy)
    chance = f"a chance of {wording.percent(_NOTABLE_CHANCE)} or more of running out"
    start = "If the orders stay as planned" if policy is Policy.AS_PLANNED else "With reordering"
    if not at_risk:
        return f"{start}, no item has {chance}."
    vital = sum(each.item.ved is Ved.VITAL for each in at_risk)
    return (
        f"{start}, {len(at_risk):,} of {wording.count(len(items), 'item')} "
        f"{'has' if len(at_risk) == 1 else 'have'} {chance} ({vital:,} Vital)."
    )


def risk_notes(risk: Risk, policy: Policy) -> list[str]:
    notes = (_against_targets(risk), _riskier_reordering(risk))
    return list(filter(None, notes)) if policy is Policy.REORDERING else []


def _against_targets(risk: Risk) -> str:
    """The targets of automatic safety stock are for one period, and for a store that reorders."""
    advice, sentences = risk.plan.problem.advice, []
    for ved, target in zip(Ved, advice.targets, strict=True):
        chances = [
            each.stockout_chance_per_period
            for each in risk.under(Policy.REORDERING)
            if each.item.ved is ved and each.item.buffer.source.is_automatic
        ]
        if chances:
            sentences.append(
                f"{ved} items with automatic safety stock run out in "
                f"{wording.percent(fmean(chances))} of periods, against a target of "
                f"{wording.percent(target)}."
            )
    return " ".join(sentences)


def _riskier_reordering(risk: Risk) -> str:
    """Empty unless reordering is clearly the riskier for some item."""
    pairs = zip(risk.under(Policy.AS_PLANNED), risk.under(Policy.REORDERING), strict=True)
    codes = [
        planned.item.code
        for planned, reordering in pairs
        if reordering.stockout_chance.low > planned.stockout_chance.high
    ]
    if not codes:
        return ""
    return (
        f"Reordering is riskier than the plan for {items_named(codes)}: the plan buys ahead, or "
        "from several suppliers, and that extra stock is a buffer too, while reordering keeps only "
        "the safety stock and uses one supplier."
    )


def risk_tiles(risk: Risk, policy: Policy) -> list[Tile]:
    total, problem = risk.totals[policy], risk.plan.problem
    interval = f" Below it is its 95% confidence interval from {risk.sampling.runs:,} runs."
    return [
        Tile(
            "Items that run out",
            _tenths(total.items_short.value),
            _range(total.items_short, _tenths),
            "The number of items expected to run short in at least one period." + interval,
        ),
        Tile(
            "Fill rate",
            fill_rate(total.fill_rate.value),
            _range(total.fill_rate, fill_rate),
            "The share of all demanded units that is served." + interval,
        ),
        Tile(
            "Expected expiry",
            _money(total.expired_value.value, problem),
            _range(total.expired_value, _amount),
            "The value of the stock that expires, at each item's lowest price." + interval,
        ),
        Tile(
            "Expected cost",
            _money(total.cost.value, problem),
            _range(total.cost, _amount),
            "Purchases, order costs, inventory cost and stock-out cost." + interval,
        ),
    ]


def item_risk(each: ItemRisk, problem: Problem) -> list[str]:
    """Each figure with its 95% confidence interval."""
    figures: list[tuple[str, Estimate, Callable[[float], str]]] = [
        ("Chance of running out", each.stockout_chance, wording.percent),
        ("Fill rate", each.fill_rate, fill_rate),
        ("Units expired", each.expired, _tenths),
        ("Cost", each.cost, lambda value: _money(value, problem)),
    ]
    return [
        f"{name}: {written(estimate.value)} ({_range(estimate, written)})"
        for name, estimate, written in figures
    ]


def held_back(plan: ItemPlan) -> str:
    """Why the runs can lie below the plan's own trajectory; empty where they need not."""
    if not any(row.short and row.closing for row in plan.ledger):
        return ""
    return "The plan keeps stock back from some demand, but in the runs all stock is issued."


def safety_stock_headline(result: SafetyStocks) -> str:
    changes = [each for each in result.items if each.changes]
    if changes:
        raised = sum(each.recommended.units > each.current.units for each in changes)
        counts = {"lower": len(changes) - raised, "higher": raised}
        parts = [f"{way} for {wording.count(n, 'item')}" for way, n in counts.items() if n]
        sentence = (
            f"The recommended safety stock is {wording.listing(parts)}. That is expected to "
            f"{_effect(result.saving, result.plan.problem)} over the plan."
        )
    else:
        sentence = "Every safety stock is already the recommended one."
    if unreachable := [each for each in result.items if each.obstacles]:
        sentence += f" The service level is out of reach for {_named(unreachable)}."
    if flat := list(filter(rests_on_flat_demand, result.items)):
        sentence += f" Check {_named(flat)}, whose demand is taken as certain."
    return sentence


def recommendation(advice: Recommendation, problem: Problem) -> str:
    current, recommended = advice.current, advice.recommended
    if advice.changes:
        sentence = (
            f"Change from {current.units:,} to {wording.count(recommended.units, 'unit')}. "
            f"That is expected to {_effect(advice.saving.value, problem)}, with a fill rate of "
            f"{fill_rate(recommended.fill_rate)} in place of {fill_rate(current.fill_rate)}."
        )
    else:
        sentence = (
            f"Keep {wording.count(current.units, 'unit')}, "
            f"for a fill rate of {fill_rate(current.fill_rate)}."
        )
    return f"{sentence} {remark(advice)}".rstrip()


def rests_on_flat_demand(advice: Recommendation) -> bool:
    """The same figure in every period is more often an average than a certainty."""
    return (
        not advice.deviation.value
        and advice.deviation.source is not DeviationSource.GIVEN
        and any(advice.item.demand)
        and advice.recommended.units < advice.current.units
    )


def remark(advice: Recommendation) -> str:
    """Why a recommendation misses the service level, costs more, or needs a second look."""
    target = fill_rate(advice.target)
    if advice.obstacles:
        reasons = wording.listing([_OBSTACLES[cause] for cause in advice.obstacles])
        verb = "puts" if len(advice.obstacles) == 1 else "put"
        return f"{wording.capital(reasons)} {verb} {target} out of reach."
    if advice.is_capped:
        return f"{target} would take more than the most automatic safety stock."
    if advice.saving.value < 0 and advice.current.fill_rate < advice.target:
        return f"The service level of {target} needs it."
    if rests_on_flat_demand(advice):
        return "Its demand shows no variation."
    return ""


def fill_rate(fraction: float) -> str:
    """To two decimals, and 100% only where nothing at all is short."""
    shown = min(fraction, ALMOST_ALL) if fraction < 1 else 1
    return f"{round(100 * shown, 2):g}%"


def _named(chosen: list[Recommendation]) -> str:
    codes = wording.short_listing([each.item.code for each in chosen])
    return f"{'item' if len(chosen) == 1 else 'items'} {codes}"


def _effect(saving: float, problem: Problem) -> str:
    amount = _money(abs(saving), problem)
    return f"save {amount}" if saving >= 0 else f"cost {amount} more"


def _money(value: float, problem: Problem) -> str:
    return wording.money(_rounded(value), problem)


def _amount(value: float) -> str:
    return wording.number(_rounded(value))


def _rounded(money: float) -> float:
    """Cents on a large amount would claim more than a simulation knows."""
    return round(money) if abs(money) >= 100 else money


def _range(estimate: Estimate, written: Callable[[float], str]) -> str:
    return f"{written(estimate.low)} to {written(estimate.high)}"


def _tenths(value: float) -> str:
    return f"{value:,.1f}"


def _units(value: float) -> str:
    return f"{value:,.{1 if value >= 1 or not value else 2}f} units"
