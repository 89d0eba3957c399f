"""Order plans for hospitals and medical stores.

    import planner

    plan = planner.solve(planner.load("store.xlsx"))
    planner.orders(plan)  # a DataFrame

The names in `__all__` are the public API, and keep working from one release to the next.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from planner.backtesting import backtest
    from planner.commands import (
        check,
        forecast,
        next_period,
        safety_stock,
        send,
        template,
        transfer,
    )
    from planner.domain import AuditError, Plan, Problem
    from planner.loading import load
    from planner.optimize import solve
    from planner.reports.frames import orders, shortfalls, stock
    from planner.reports.headline import headline
    from planner.reports.sites.frames import transfer_table
    from planner.reports.uncertainty.frames import risk_table, safety_stock_table
    from planner.tables import InputError
    from planner.uncertainty.risk import simulate
    from planner.uncertainty.safety_stock import optimum_safety_stocks

__version__ = "1.0.0"
__all__ = [
    "AuditError",
    "InputError",
    "Plan",
    "Problem",
    "backtest",
    "check",
    "forecast",
    "headline",
    "load",
    "next_period",
    "optimum_safety_stocks",
    "orders",
    "risk_table",
    "safety_stock",
    "safety_stock_table",
    "send",
    "shortfalls",
    "simulate",
    "solve",
    "stock",
    "template",
    "transfer",
    "transfer_table",
]

# Each is imported when first used: pandas alone would take longer than a small plan.
_HOMES = {
    "AuditError": "domain",
    "InputError": "tables",
    "Plan": "domain",
    "Problem": "domain",
    "backtest": "backtesting",
    "check": "commands",
    "forecast": "commands",
    "headline": "reports.headline",
    "load": "loading",
    "next_period": "commands",
    "send": "commands",
    "optimum_safety_stocks": "uncertainty.safety_stock",
    "orders": "reports.frames",
    "risk_table": "reports.uncertainty.frames",
    "safety_stock": "commands",
    "safety_stock_table": "reports.uncertainty.frames",
    "shortfalls": "reports.frames",
    "simulate": "uncertainty.risk",
    "solve": "optimize",
    "stock": "reports.frames",
    "template": "commands",
    "transfer": "commands",
    "transfer_table": "reports.sites.frames",
}


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


# Hidden from type checkers, which would otherwise accept any name, misspelt or not.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # It is kept out of `__all__`, where it would hide the built-in from `import *`.
        name = "next_period" if name == "next" else name
        if name not in _HOMES:
            raise AttributeError(f"module 'planner' has no attribute {name!r}")
        return getattr(import_module(f"planner.{_HOMES[name]}"), name)
