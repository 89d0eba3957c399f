"""Solve the frozen set, or compare two such runs.

    python -m benchmarks.frozen_set run OUT.jsonl [PREFIX ...] [--off PART] [--used-in RUN.jsonl]
    python -m benchmarks.frozen_set compare BEFORE.jsonl AFTER.jsonl [--each]

Times are CPU seconds. There is no time limit, so the plans are the same on any machine.
"""

import argparse
import json
from collections import Counter, defaultdict
from math import inf
from pathlib import Path
from statistics import fmean
from time import process_time
from typing import Any

from benchmarks.instances import instances
from planner import Plan, Problem, solve
from planner.domain import Priority
from planner.optimize import Part, SolveParams, Statistics, compile_now, warm_up

Record = dict[str, Any]


def record_of(name: str, plan: Plan, seconds: float) -> Record:
    """By priority: units `missed`, `shares` of their floors, and the period it is `cut_from`."""
    items = {item.code: item for item in plan.problem.items}
    units: Counter[Priority] = Counter()
    shares: dict[Priority, float] = defaultdict(float)
    cut_from = dict.fromkeys(plan.problem.rationing_order, plan.problem.periods + 1)
    for each in plan.shortfalls:
        item = items[each.item]
        priority = Priority(item.ved, each.kind)
        floors = item.service_floors if each.kind == "service" else item.safety_floors
        units[priority] += each.quantity
        shares[priority] += each.quantity / floors[each.period - 1]
        if not each.cause.unavoidable:
            cut_from[priority] = min(cut_from[priority], each.period)
    order = plan.problem.rationing_order
    return {
        "name": name,
        "seconds": seconds,
        "cost": plan.total_cost,
        "bound": plan.bound,
        "rationed": plan.rationed,
        "missed": [units[each] for each in order],
        "shares": [shares[each] for each in order],
        "cut_from": [cut_from[each] for each in order],
        "needed": [plan.needed.budget, plan.needed.warehouse],
    }


def solved(name: str, problem: Problem, off: frozenset[Part]) -> Record:
    params, statistics = SolveParams.of(problem).without(*off), Statistics()
    start = process_time()
    plan = solve(problem, time_limit=None, params=params, statistics=statistics)
    parts = {
        part: [t.calls, t.successes, t.seconds] for part, t in statistics.parts.items() if t.calls
    }
    return record_of(name, plan, process_time() - start) | {"parts": parts}


def read(path: Path) -> dict[str, Record]:
    records = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return {record["name"]: record for record in records}


def first_cut(record: Record, other: Record) -> tuple[float, float]:
    """Each one's shortfall ÷ floor in the highest priority in which they differ."""
    pairs = zip(record["shares"], other["shares"], strict=True)
    return next((pair for pair in pairs if abs(pair[0] - pair[1]) > 1e-9), (0.0, 0.0))


def compare(before: dict[str, Record], after: dict[str, Record], each: bool) -> None:
    """An instance that `after` lacks counts as unchanged."""
    pairs = [(old, after.get(name, old)) for name, old in before.items()]
    for old, new in pairs if each else ():
        proven = (f"{1 - r['bound'] / r['cost']:.3%}" if r["bound"] else "-" for r in (old, new))
        print(
            f"{old['name']:14} {old['seconds']:5.1f} → {new['seconds']:5.1f} s",
            f"cost {new['cost'] / old['cost'] - 1:+.3%}  gap {' → '.join(proven)}",
            "  first cut {:.2f} → {:.2f}".format(*first_cut(old, new)) * old["rationed"],
            f"  Vital {old['missed'][0]} → {new['missed'][0]}" * old["rationed"],
        )
    fitting = [(old, new) for old, new in pairs if not old["rationed"] and not new["rationed"]]
    rationed = [(old, new) for old, new in pairs if old["rationed"] and new["rationed"]]
    costs = [new["cost"] / old["cost"] - 1 for old, new in fitting] or [0.0]
    print(f"{len(after)} of {len(before)} instances were solved again.")
    print("Fits lost:", sum(new["rationed"] - old["rationed"] for old, new in pairs))
    print(f"Cost: {fmean(costs):+.4%} on average, {max(costs):+.3%} at worst")
    needed = [
        (after or inf) / before - 1
        for old, new in rationed
        for before, after in zip(old["needed"], new["needed"], strict=True)
        if before
    ] or [0.0]
    print(f"What it would take: {fmean(needed):+.3%} on average, {max(needed):+.3%} at worst")
    for side, label in enumerate(("before", "after")):
        gaps = [1 - (pair[side]["bound"] or -inf) / pair[side]["cost"] for pair in fitting] or [0]
        print(
            f"{label}: {sum(pair[side]['seconds'] for pair in pairs):.0f} s,",
            f"mean gap {fmean(gaps):.3%},",
            f"{sum(pair[side]['missed'][0] for pair in rationed)} Vital units short,",
            f"first cut {sum(first_cut(*pair)[side] for pair in rationed):.2f} floors",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    run, two = commands.add_parser("run"), commands.add_parser("compare")
    run.add_argument("out", type=Path)
    run.add_argument("prefixes", nargs="*")
    run.add_argument("--off", action="append", type=Part, choices=list(Part), default=[])
    run.add_argument("--used-in", type=Path, help="only the instances that used what is off there")
    run.add_argument("--share", type=float, default=1.0, help="of each budget and warehouse")
    two.add_argument("runs", type=Path, nargs=2)
    two.add_argument("--each", action="store_true", help="a line for each instance")
    options = parser.parse_args()
    if options.command == "compare":
        compare(read(options.runs[0]), read(options.runs[1]), options.each)
        return
    compile_now()
    warm_up()
    earlier, off = options.used_in and read(options.used_in), frozenset(options.off)
    with options.out.open("w", encoding="utf-8") as out:
        for name, problem in instances(tuple(options.prefixes), options.share):
            if not earlier or off & set(earlier[name]["parts"]):
                print(json.dumps(solved(name, problem, off)), file=out, flush=True)


if __name__ == "__main__":
    main()
