"""Lets every widget's callback finish, through undocumented parts of Streamlit.

A click stops the run before it, even between taking in a widget's new value and calling its
callback. The next run finds that value unchanged, so the page shows an edit that the plan lacks.
"""

from collections.abc import Callable
from threading import RLock
from typing import Any
from weakref import WeakValueDictionary

from streamlit.runtime.scriptrunner import script_runner
from streamlit.runtime.state import SafeSessionState, SessionState

_locks: WeakValueDictionary[int, RLock] = WeakValueDictionary()


class _RunState(SafeSessionState):
    """One run's access to its session. The runs of a session take turns, under one lock."""

    def __init__(self, state: SessionState, yield_callback: Callable[[], None]) -> None:
        super().__init__(state, yield_callback)
        # A plain assignment would go into the session.
        vars(self)["_lock"] = _locks.setdefault(id(state), RLock())

    def on_script_will_rerun(self, *args: Any, **kwargs: Any) -> None:
        stop_if_asked = self._yield_callback
        with self._lock:
            # A run that is out of date must not bring back older values.
            stop_if_asked()
            vars(self)["_yield_callback"] = lambda: None
            try:
                super().on_script_will_rerun(*args, **kwargs)
            finally:
                vars(self)["_yield_callback"] = stop_if_asked


def let_callbacks_finish() -> None:
    vars(script_runner)["SafeSessionState"] = _RunState
