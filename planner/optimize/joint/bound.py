"""A Lagrangian bound over every schedule: `line ≤ placed` has λ, and `value ≥ minimum × placed` μ.

An item sees λ as a further cost of a line, and goods cheaper by μ. An order adds min(0, its fee +
μ × minimum − Σλ), or with free delivery μ × that amount − Σλ. The λ always share out just the
lesser of those two amounts, so an order adds nothing unless locks force it. μ is never above the
price of money, so that surplus never pays, and the programme's values stay bounds.
"""

from typing import NamedTuple

import numpy as np

from planner.optimize.joint.pricing import LinePricer, Lines, Trial
from planner.optimize.joint.task import JointTask
from planner.optimize.model.arrays import PAID, Floats, Ints
from planner.optimize.model.requirements import COST

_FIRST_DISCOUNT = 0.003
_FIRST_STEP = 1.5
_FIRST_DUAL = 0.001  # of the objective, for all of a row


class Multipliers(NamedTuple):
    shares: Floats  # of its order's Σλ, by line and period. A line is an item's source.
    discounts: Floats  # μ, by supplier and period


class _Relaxation:
    def __init__(self, task: JointTask, duals: Floats) -> None:
        self.orders = orders = task.orders
        instance = task.relaxed.pool.instance
        self.reprice(task, duals)
        sources = np.column_stack([instance.item_of_offer, instance.arrays.source])
        _, firsts, self.line = np.unique(sources, axis=0, return_index=True, return_inverse=True)
        self.supplier = orders.of_offer[firsts]
        self.is_forced = orders.locked.lines > 0
        self.minimum = np.where(self.is_forced & orders.may_stand, 0.0, orders.minimum)
        self.free_from = np.maximum(orders.free_from, self.minimum)

    def reprice(self, task: JointTask, duals: Floats) -> None:
        unguided = task.asking(task.relaxed.required.unguided(), task.relaxed.objective)
        self.pricer = LinePricer(unguided, duals)
        self.rates = self.pricer.terms.rates[self.pricer.instance.item_of_offer, PAID]
        self.most_discount = np.full(self.orders.shape, np.inf)
        np.minimum.at(self.most_discount, self.orders.of_offer, self.rates)

    def start(self) -> Multipliers:
        """An item's share follows the square root of its spend, as its gain from an order does."""
        instance, orders = self.pricer.instance, self.orders
        rows, arrives = np.nonzero(instance.arrays.most)
        spend = np.sqrt(instance.price * instance.demand.sum(axis=1)) + 1e-9
        shares = np.zeros((len(self.supplier), instance.periods))
        placed = arrives - instance.arrays.lead[rows]
        shares[self.line[rows], placed] = spend[instance.item_of_offer[rows]]
        has_amount = (self.minimum > 0) | (orders.free_from < np.inf)
        return self.allowed(Multipliers(shares, np.where(has_amount, _FIRST_DISCOUNT, 0.0)))

    def amounts(self, discounts: Floats) -> tuple[Floats, Floats]:
        """What an order is charged, and how fast that grows with μ."""
        paying = self.orders.fee * self.pricer.fee_rates + discounts * self.minimum
        has_free = self.free_from < np.inf
        free = np.where(has_free, discounts * np.where(has_free, self.free_from, 0), np.inf)
        return np.minimum(paying, free), np.where(free < paying, self.free_from, self.minimum)

    def lines(self, at: Multipliers) -> Lines:
        lines, of_offer = self.pricer.lines(self.pricer.instance.everyone), self.orders.of_offer
        charged = np.where(self.is_forced, 0.0, self.amounts(at.discounts)[0])
        lines.charge(at.shares[self.line] * charged[of_offer] / self.rates)
        lines.discount(at.discounts[of_offer] / self.rates)
        return lines

    def constant(self, at: Multipliers) -> float:
        """The programme charges locked lines in full."""
        forced = self.amounts(at.discounts)[0] - at.discounts * self.orders.locked.value
        return float(forced[self.is_forced].sum())

    def stepped(self, at: Multipliers, trial: Trial, step: float) -> Multipliers:
        """Exponentiated subgradient: lines that are placed pay more, and short orders less."""
        is_placed, placed = self._placed(at, trial)
        wanted, value = (
            self.amounts(at.discounts)[1] * placed,
            self.orders.ordered(trial.packs).value,
        )
        lacking = (wanted - value) / np.maximum(wanted, value).clip(1e-300)
        return self.allowed(
            Multipliers(at.shares * np.exp(step * is_placed), at.discounts * np.exp(step * lacking))
        )

    def use(self, at: Multipliers, trial: Trial) -> Floats:
        """Of each row, with a fee paid in the share in which its order is placed."""
        rows, orders = self.pricer.task.relaxed.pool.rows, self.orders
        is_paying = self.amounts(at.discounts)[1] == self.minimum
        fees = (orders.fee * is_paying * self._placed(at, trial)[1]).sum(axis=0)
        figures = self.pricer.really_paid(trial).figures
        return np.asarray(rows.use(trial.items, figures).sum(axis=0) + rows.pays_fees @ fees)

    def _placed(self, at: Multipliers, trial: Trial) -> tuple[Floats, Floats]:
        """Whether each line is placed, and the share of each order that its placed lines have."""
        is_placed = np.zeros(at.shares.shape)
        rows, periods = np.nonzero(trial.packs)
        is_placed[self.line[rows], periods] = 1.0
        return is_placed, np.where(self.is_forced, 1.0, self._by_order(at.shares * is_placed))

    def allowed(self, at: Multipliers) -> Multipliers:
        shares = at.shares / self._by_order(at.shares).clip(1e-300)[self.supplier]
        return Multipliers(shares, np.minimum(at.discounts, self.most_discount))

    def _by_order(self, by_line: Floats) -> Floats:
        sums = np.zeros(self.orders.shape)
        np.add.at(sums, self.supplier, by_line)
        return sums


class Ascent(NamedTuple):
    """The best multipliers and duals found, and about the bound that they give."""

    at: Multipliers
    duals: Floats
    estimate: float


def ascend(task: JointTask, duals: Floats, enough: float, spare: float = 0.0) -> Ascent:
    """On the coarse grid, until the estimate is `enough`, or only `spare` seconds are left.

    A row's dual moves by a step of its own, which grows until the row changes sides.
    """
    relaxed, (params, clock, _) = task.relaxed, task.relaxed.run
    relaxation = _Relaxation(task, duals)
    best, at = None, relaxation.start()
    is_firm = np.isfinite(relaxed.allowed) & (relaxed.stretch == 0)
    steps, sides = None, np.zeros_like(duals)
    for done in range(params.joint.steps):
        if clock.seconds_left() < spare:
            clock.stop()
        if best is not None and (best.estimate >= enough or clock.should_stop()):
            break
        pricer = relaxation.pricer
        trial = pricer.solve(relaxation.lines(at), pricer.coarse)[0]
        values = pricer.charged(trial.items, trial.figures)
        estimate = relaxed.bound(values, duals) + relaxation.constant(at)
        if best is None or estimate > best.estimate:
            best = Ascent(at, duals, estimate)
        excess = np.where(is_firm, relaxation.use(at, trial) - relaxed.allowed, 0.0)
        at = relaxation.stepped(at, trial, _FIRST_STEP / np.sqrt(done + 1))
        before, sides = sides, np.sign(excess) * ((excess > 0) | (duals > 0))
        if sides.any():
            if steps is None:
                steps = np.maximum(_FIRST_DUAL * values.sum() / relaxed.scale, duals / 4)
            steps = steps * np.choose((before * sides + 1).astype(np.int64), (0.5, 1.0, 1.3))
            relaxation.reprice(task, duals := (duals + steps * sides).clip(0))
            at = relaxation.allowed(at)
        clock.tick()
    assert best is not None
    return best


def joint_bound(task: JointTask, duals: Floats, enough: float) -> float:
    """Of the cost. It is true for any multipliers, so they are sought on the coarse grid."""
    programme = task.relaxed.run.statistics.parts["programme"]
    at, duals, _ = ascend(
        task, duals, enough, spare=2 * programme.seconds / max(1, programme.calls)
    )
    relaxation = _Relaxation(task, duals)
    least = _least_values(relaxation, at, duals)
    return task.relaxed.bound(least, duals) + relaxation.constant(at)


def _least_values(relaxation: _Relaxation, at: Multipliers, duals: Floats) -> Floats:
    pricer, task = relaxation.pricer, relaxation.pricer.task.relaxed
    everyone, required = task.everyone, task.required
    grids: Ints = task.pricer.fine_grids
    trial, gaps = pricer.solve(relaxation.lines(at), grids)
    # With other units missed, the gap is about the penalties and says nothing of the value.
    gaps[(required.missed(everyone, trial.figures) != required.allowances).any(axis=1)] = np.inf
    least, loose = pricer.charged(everyone, trial.figures) - gaps, np.flatnonzero(gaps > 0)
    discounts = np.zeros(len(everyone))
    shares = (at.discounts[relaxation.orders.of_offer] / relaxation.rates).max(axis=1)
    np.maximum.at(discounts, pricer.instance.item_of_offer, shares)
    by_flow = task.pricer.quick_bound(loose, required, COST, duals) * (1 - discounts[loose])
    least[loose] = np.maximum(least[loose], by_flow)
    return least
