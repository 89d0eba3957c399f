"""What the pages of the cycle share."""

from collections.abc import Callable
from functools import partial

from planner.cycle import Delivery, deliveries_of
from planner.state import cycle
from planner.state.actions import Edit
from planner.ui.view import View

BOOK_PAGE, NEXT_PAGE = "pages/order_book.py", "pages/next.py"


def booking(view: View, edit: Edit, label: str) -> Callable[[], None]:
    """A callback. A click can arrive twice while the page polls, and counts once."""
    workspace, is_done = view.workspace, False
    action = partial(
        cycle.book, seen=workspace.state, edit=edit, check=workspace.solver.builder.check
    )

    def book() -> None:
        nonlocal is_done
        if not is_done:
            is_done = True
            workspace.do(action, label)

    return book


def deliveries(view: View) -> list[Delivery]:
    return view.kept("deliveries", lambda: deliveries_of(view.tables))


def names(view: View) -> dict[str, str]:
    return {item.code: item.name for item in view.problem.real_items.values()}
