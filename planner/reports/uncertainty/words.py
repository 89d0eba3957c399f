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
from planner.words import capital, counts, number, percent, phrase, plural, say, sentences

POLICY_NAMES = {Policy.AS_PLANNED: phrase("As planned"), Policy.REORDERING: phrase("Reordering")}
POLICY_MEANINGS = {
    Policy.AS_PLANNED: phrase(
        "No order changes, whatever the demand turns out to be. A store that plans again every "
        "period usually runs less risk."
    ),
    Policy.REORDERING: phrase(
        "Each period the store orders up to the expected demand plus safety stock. Budget, "
        "storage and locks are left aside, and what is left of its purchases is credited."
    ),
}
ALMOST_ALL = 0.9999
_NOTABLE_CHANCE = 0.1

_DEVIATION_OF_ONE = {
    DeviationSource.GIVEN: phrase(
        "The standard deviation is {units} a period, as given in Demand."
    ),
    DeviationSource.FORECAST_ERRORS: phrase(
        "The standard deviation is {units} a period, from the errors of forecasting the history."
    ),
    DeviationSource.DEMAND_ROW: phrase(
        "The standard deviation is {units} a period, from the spread of the demand row."
    ),
}
_DEVIATION_OF_SEVERAL = {
    DeviationSource.GIVEN: phrase("The standard deviation is as given in Demand for {items}."),
    DeviationSource.FORECAST_ERRORS: phrase(
        "The standard deviation is from the errors of forecasting the history for {items}."
    ),
    DeviationSource.DEMAND_ROW: phrase(
        "The standard deviation is from the spread of the demand row for {items}."
    ),
}
_OBSTACLES = {
    Cause.LEAD_TIME: phrase("lead time"),
    Cause.SUPPLIER_CAPACITY: phrase("supplier capacity"),
    Cause.SHELF_LIFE: phrase("shelf life"),
    Cause.NO_OFFER: phrase("having no supplier"),
}


def outlook(each: Outlook) -> str:
    """Where an item's demand and deviation come from, and how good its forecast is."""
    if each.forecasts is None:
        return sentences(
            say("The item has no History to forecast from."), deviation(each.deviation)
        )
    (method,), (test,) = each.forecasts.method, each.forecasts.back_tests
    use = (
        say("The plan uses the forecast ({method}).", method=method)
        if each.follows_forecast
        else say("The plan uses your figures, not the forecast ({method}).", method=method)
    )
    quality = say("The history is too short or too empty to test it.")
    if test.error is not None:
        quality = plural(
            "Tried on the last {count} known period, it was off by {units} a period on average.",
            "Tried on the last {count} known periods, it was off by {units} a period on average.",
            test.periods,
            units=_units(test.error),
        )
    return sentences(use, quality, deviation(each.deviation))


def deviation(each: Deviation) -> str:
    sentence = say(_DEVIATION_OF_ONE[each.source], units=_units(each.value))
    if each.value or each.source is DeviationSource.GIVEN:
        return sentence
    return sentences(
        sentence, say("Its demand is taken as certain: if it is not, enter a deviation.")
    )


def deviation_sources(deviations: Iterable[Deviation]) -> str:
    deviations = list(deviations)
    sources = Counter(each.source for each in deviations)
    found = [
        say(_DEVIATION_OF_SEVERAL[source], items=counts.items(count))
        for source, count in sources.most_common()
    ]
    if certain := sum(not each.value for each in deviations):
        found.append(
            plural(
                "It is 0 for {count} item, whose demand is taken as certain.",
                "It is 0 for {count} items, whose demand is taken as certain.",
                certain,
            )
        )
    return sentences(*found)


def exposed(risk: Risk, policy: Policy) -> list[ItemRisk]:
    """The items with a notable chance of running out."""
    return [each for each in risk.under(policy) if each.stockout_chance.value >= _NOTABLE_CHANCE]


def risk_headline(risk: Risk, policy: Policy) -> str:
    items, at_risk = risk.under(policy), exposed(risk, policy)
    chance = wording.percent(_NOTABLE_CHANCE)
    if not at_risk and policy is Policy.AS_PLANNED:
        return say(
            "If the orders stay as planned, no item has a chance of {chance} or more of running "
            "out.",
            chance=chance,
        )
    if not at_risk:
        return say(
            "With reordering, no item has a chance of {chance} or more of running out.",
            chance=chance,
        )
    fields = {
        "items": counts.items(len(items)),
        "chance": chance,
        "vital": sum(each.item.ved is Ved.VITAL for each in at_risk),
    }
    if policy is Policy.AS_PLANNED:
        return plural(
            "If the orders stay as planned, {count} of {items} has a chance of {chance} or more "
            "of running out ({vital} Vital).",
            "If the orders stay as planned, {count} of {items} have a chance of {chance} or more "
            "of running out ({vital} Vital).",
            len(at_risk),
            **fields,
        )
    return plural(
        "With reordering, {count} of {items} has a chance of {chance} or more of running out "
        "({vital} Vital).",
        "With reordering, {count} of {items} have a chance of {chance} or more of running out "
        "({vital} Vital).",
        len(at_risk),
        **fields,
    )


def risk_notes(risk: Risk, policy: Policy) -> list[str]:
    notes = (_against_targets(risk), _riskier_reordering(risk))
    return list(filter(None, notes)) if policy is Policy.REORDERING else []


def _against_targets(risk: Risk) -> str:
    """The targets of automatic safety stock are for one period, and for a store that reorders."""
    advice, found = risk.plan.problem.advice, []
    for ved, target in zip(Ved, advice.targets, strict=True):
        chances = [
            each.stockout_chance_per_period
            for each in risk.under(Policy.REORDERING)
            if each.item.ved is ved and each.item.buffer.source.is_automatic
        ]
        if chances:
            found.append(
                say(
                    "{ved} items with automatic safety stock run out in {share} of periods, "
                    "against a target of {target}.",
                    ved=say(ved),
                    share=wording.percent(fmean(chances)),
                    target=wording.percent(target),
                )
            )
    return sentences(*found)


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
    return say(
        "Reordering is riskier than the plan for {items}: the plan buys ahead, or from several "
        "suppliers, and that extra stock is a buffer too, while reordering keeps only the safety "
        "stock and uses one supplier.",
        items=items_named(codes),
    )


def risk_tiles(risk: Risk, policy: Policy) -> list[Tile]:
    total, problem = risk.totals[policy], risk.plan.problem
    interval = say(
        "Below it is its 95% confidence interval from {runs} runs.", runs=risk.sampling.runs
    )
    return [
        Tile(
            say("Items that run out"),
            _tenths(total.items_short.value),
            _range(total.items_short, _tenths),
            sentences(
                say("The number of items expected to run short in at least one period."), interval
            ),
        ),
        Tile(
            say("Fill rate"),
            fill_rate(total.fill_rate.value),
            _range(total.fill_rate, fill_rate),
            sentences(say("The share of all demanded units that is served."), interval),
        ),
        Tile(
            say("Expected expiry"),
            _money(total.expired_value.value, problem),
            _range(total.expired_value, _amount),
            sentences(
                say("The value of the stock that expires, at each item's lowest price."), interval
            ),
        ),
        Tile(
            say("Expected cost"),
            _money(total.cost.value, problem),
            _range(total.cost, _amount),
            sentences(say("Purchases, order costs, inventory cost and stock-out cost."), interval),
        ),
    ]


def item_risk(each: ItemRisk, problem: Problem) -> list[str]:
    """Each figure with its 95% confidence interval."""
    figures: list[tuple[str, Estimate, Callable[[float], str]]] = [
        (say("Chance of running out"), each.stockout_chance, wording.percent),
        (say("Fill rate"), each.fill_rate, fill_rate),
        (say("Units expired"), each.expired, _tenths),
        (say("Cost"), each.cost, lambda value: _money(value, problem)),
    ]
    return [
        say(
            "{label}: {text}",
            label=name,
            text=f"{written(estimate.value)} ({_range(estimate, written)})",
        )
        for name, estimate, written in figures
    ]


def held_back(plan: ItemPlan) -> str:
    """Why the runs can lie below the plan's own trajectory; empty where they need not."""
    if not any(row.short and row.closing for row in plan.ledger):
        return ""
    return say("The plan keeps stock back from some demand, but in the runs all stock is issued.")


def safety_stock_headline(result: SafetyStocks) -> str:
    changes, problem = [each for each in result.items if each.changes], result.plan.problem
    raised = sum(each.recommended.units > each.current.units for each in changes)
    lower, higher = counts.items(len(changes) - raised), counts.items(raised)
    if not changes:
        found = [say("Every safety stock is already the recommended one.")]
    elif not raised:
        found = [say("The recommended safety stock is lower for {lower}.", lower=lower)]
    elif raised == len(changes):
        found = [say("The recommended safety stock is higher for {higher}.", higher=higher)]
    else:
        found = [
            say(
                "The recommended safety stock is lower for {lower} and higher for {higher}.",
                lower=lower,
                higher=higher,
            )
        ]
    if changes:
        amount = _money(abs(result.saving), problem)
        found.append(
            say("That is expected to save {amount} over the plan.", amount=amount)
            if result.saving >= 0
            else say("That is expected to cost {amount} more over the plan.", amount=amount)
        )
    if unreachable := [each for each in result.items if each.obstacles]:
        found.append(
            say("The service level is out of reach for {items}.", items=_named(unreachable))
        )
    if flat := list(filter(rests_on_flat_demand, result.items)):
        found.append(say("Check {items}, whose demand is taken as certain.", items=_named(flat)))
    return sentences(*found)


def recommendation(advice: Recommendation, problem: Problem) -> str:
    current, recommended = advice.current, advice.recommended
    now, then = fill_rate(current.fill_rate), fill_rate(recommended.fill_rate)
    if not advice.changes:
        return sentences(
            say(
                "Keep {units}, for a fill rate of {now}.",
                units=counts.units(current.units),
                now=now,
            ),
            remark(advice),
        )
    amount = _money(abs(advice.saving.value), problem)
    return sentences(
        say(
            "Change from {current} to {units}.",
            current=current.units,
            units=counts.units(recommended.units),
        ),
        say(
            "That is expected to save {amount}, with a fill rate of {then} in place of {now}.",
            amount=amount,
            then=then,
            now=now,
        )
        if advice.saving.value >= 0
        else say(
            "That is expected to cost {amount} more, with a fill rate of {then} in place of {now}.",
            amount=amount,
            then=then,
            now=now,
        ),
        remark(advice),
    )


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
        return capital(
            plural(
                "{reasons} puts {target} out of reach.",
                "{reasons} put {target} out of reach.",
                len(advice.obstacles),
                reasons=reasons,
                target=target,
            )
        )
    if advice.is_capped:
        return say("{target} would take more than the most automatic safety stock.", target=target)
    if advice.saving.value < 0 and advice.current.fill_rate < advice.target:
        return say("The service level of {target} needs it.", target=target)
    if rests_on_flat_demand(advice):
        return say("Its demand shows no variation.")
    return ""


def fill_rate(fraction: float) -> str:
    """To two decimals, and 100% only where nothing at all is short."""
    return percent(min(fraction, ALMOST_ALL) if fraction < 1 else 1, 2)


def _named(chosen: list[Recommendation]) -> str:
    codes = wording.short_listing([each.item.code for each in chosen])
    return plural("item {codes}", "items {codes}", len(chosen), codes=codes)


def _money(value: float, problem: Problem) -> str:
    return wording.money(_rounded(value), problem)


def _amount(value: float) -> str:
    return wording.number(_rounded(value))


def _rounded(money: float) -> float:
    """Cents on a large amount would claim more than a simulation knows."""
    return round(money) if abs(money) >= 100 else money


def _range(estimate: Estimate, written: Callable[[float], str]) -> str:
    return wording.span(written(estimate.low), written(estimate.high))


def _tenths(value: float) -> str:
    return number(value, 1)


def _units(value: float) -> str:
    return say("{amount} units", amount=number(value, 1 if value >= 1 or not value else 2))
