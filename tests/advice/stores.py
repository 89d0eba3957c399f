"""Small stores with a history, read as files are."""

import numpy as np
import pandas as pd

from tests.tables.files import problem_from, tables_from

START = "2026-11"


def by_month(rows, first=None):
    """A table with a row an item. It begins in `first`, or ends in the month before the plan."""
    frame = pd.DataFrame(rows).T
    count = frame.shape[1]
    frame.columns = pd.period_range(first or pd.Period(START) - count, periods=count, freq="M")
    return frame.to_csv(index_label="Item")


def settings(**values):
    rows = "".join(f"{name.replace('_', ' ')},{value}\n" for name, value in values.items())
    return f"Setting,Value\n{rows}"


def noisy(seed, months=36, mean=1000, deviation=100):
    return np.random.default_rng(seed).normal(mean, deviation, months).round().clip(0).tolist()


def files_with(history, columns="VED,Price,Lead time", cells="Vital,1,1", **files):
    items = f"Item,{columns}\n" + "".join(f"{code},{cells}\n" for code in history)
    return {"input_data": items, "demand": None, "history": by_month(history)} | files


def store_with(history, *args, **files):
    return problem_from(**files_with(history, *args, **files))


def tables_with(history, *args, **files):
    return tables_from(**files_with(history, *args, **files))
