"""Replaces several entries of a folder together, on a file system that has no links.

The old entries all move out before the new move in, so a reader never finds both. Until the plan is removed the
change can be undone, which a failure does at once and a kill leaves to the next run.
"""

import json
from collections.abc import Sequence
from contextlib import suppress

from ._storage import Location

_WORK = "_hdptopics-swap"  # Spark's readers pass over such a name


class Swap:
    """The caller writes the new entries under staged, and then commits."""

    def __init__(self, folder: Location) -> None:
        self._folder, self._work = folder, folder / _WORK
        self.staged, self._old, self._plan = self._work / "new", self._work / "old", self._work / "plan"
        self.clear()

    def commit(self, write: Sequence[str], remove: Sequence[str] = ()) -> None:
        existed = {name: (self._folder / name).exists() for name in [*write, *remove]}
        try:
            self._plan.write(json.dumps(existed).encode())
            for name in filter(existed.get, existed):
                (self._folder / name).move(self._old / name)
            for name in write:
                (self.staged / name).move(self._folder / name)
            self._plan.remove()
        except BaseException:
            with suppress(Exception):  # the first failure is the one to report
                self.clear()
            raise
        self.clear()  # with no plan, this only clears up

    def clear(self) -> None:
        """Undoes a change that is under way, and discards what is staged."""
        if self._plan.exists():
            existed: dict[str, bool] = json.loads(self._plan.read())
            moved = [name for name in existed if (self._old / name).exists()]
            for name in moved + [name for name in existed if not existed[name]]:
                (self._folder / name).remove()
            for name in moved:
                (self._old / name).move(self._folder / name)
            self._plan.remove()
        self._work.remove()
