"""Plans written out by hand, so that these tests do not depend on the solver's choices."""

from planner.domain import Calendar, OrderLine, Plan, Problem, replay


def order(item, period, quantity, offer=0):
    return OrderLine(item.code, item.offers[offer], period, quantity)


def plan_of(*items, orders=(), **settings):
    problem = Problem(items, Calendar.numbered(len(items[0].demand)), **settings)
    plans = [
        replay(item, [line for line in orders if line.item == item.code], item.demand)
        for item in items
    ]
    return Plan(problem, tuple(plans))
