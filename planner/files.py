"""Writing a file so that a failure leaves the earlier one whole."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    target = path.resolve()
    with draft_of(target) as draft:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            # A network drive may say that it is full only now.
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)


@contextmanager
def draft_of(target: Path) -> Iterator[Path]:
    draft = target.with_name(f".supply-planner-{os.getpid()}.tmp")
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)
