"""Gives every edit and click its callback, in order, through undocumented parts of Streamlit.

A click stops the run before it. If that run has not yet taken in its own click, the click is lost.
If it is between a widget's new value and its callback, the next run finds that value unchanged,
so the page shows an edit that the plan lacks.
"""

from collections.abc import Callable
from threading import Event, RLock
from typing import Any
from weakref import WeakValueDictionary

from streamlit.runtime import app_session
from streamlit.runtime.scriptrunner import RerunData, ScriptRunner
from streamlit.runtime.state import SafeSessionState, SessionState

# Both by session.
_locks: WeakValueDictionary[int, RLock] = WeakValueDictionary()
_last_taken_in: WeakValueDictionary[int, Event] = WeakValueDictionary()


class _RunState(SafeSessionState):
    """One runner's access to its session. The runners of a session share one lock."""

    def __init__(self, state: SessionState, stop_if_asked: Callable[[], None], done: Event) -> None:
        super().__init__(state, stop_if_asked)
        # A plain assignment would go into the session.
        vars(self).update(_lock=_locks.setdefault(id(state), RLock()), _taken_in=done)

    def on_script_will_rerun(self, *args: Any, **kwargs: Any) -> None:
        stop_if_asked = self._yield_callback
        with self._lock:
            if self._taken_in.is_set():
                # The next runner no longer waits, and older values must not replace its own.
                stop_if_asked()
            vars(self)["_yield_callback"] = lambda: None
            try:
                super().on_script_will_rerun(*args, **kwargs)
            finally:
                vars(self)["_yield_callback"] = stop_if_asked
                self._taken_in.set()


class _Runner(ScriptRunner):
    """Each edit or click has one. It waits until the one before has been taken in."""

    def __init__(self, *, session_state: SessionState, **others: Any) -> None:
        super().__init__(session_state=session_state, **others)
        self._before = _last_taken_in.get(id(session_state))
        self._taken_in = _last_taken_in[id(session_state)] = Event()
        self._session_state = _RunState(
            session_state, self._maybe_handle_execution_control_request, self._taken_in
        )

    def _run_script(self, rerun_data: RerunData) -> None:
        self._wait_for_turn()
        super()._run_script(rerun_data)

    def _run_script_thread(self) -> None:
        try:
            super()._run_script_thread()
        finally:
            # One that never ran must neither hold up the next, nor let it pass an earlier one.
            self._wait_for_turn()
            self._taken_in.set()

    def _wait_for_turn(self) -> None:
        if self._before is not None:
            self._before.wait()


def let_callbacks_finish() -> None:
    vars(app_session)["ScriptRunner"] = _Runner
