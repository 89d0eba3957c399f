"""The Excel plan."""

from planner.reports.excel.workbook import plan_workbook
from planner.reports.sheet import Sheet

__all__ = ["Sheet", "plan_workbook"]
