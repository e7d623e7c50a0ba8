"""Chooses the columns of a table."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ._worker import HDPError, call

NONE = "none"  # as a field, it turns the guess off

_TEXT_NAMES = ["full_text", "text", "body", "content", "message", "tweet"]
_CELL = 1000  # characters of a cell that a guess sees


@dataclass(frozen=True)
class Columns:
    file: str
    names: Sequence[str]
    numbered: bool  # the table has no header

    def text(self, wanted: str | None) -> str:
        guesses = (self._find(name) for name in _TEXT_NAMES + ["1"] * (len(self.names) == 1))
        if found := self._need(wanted) if wanted else next(filter(None, guesses), None):
            return found
        raise HDPError(f"{self.file}: say with --text-field which holds the text: {self._listed()}")

    def roles(
        self, wanted: Mapping[str, str | None], text: str, sample: Sequence[Sequence[str]], binary: str
    ) -> tuple[dict[str, list[str]], list[str]]:
        """Returns the columns of the id, time and group, and notes on those that were guessed as in a local fit."""
        chosen = {role: self._several(field, role != "id") for role, field in wanted.items() if field}
        names = [f"column {name}" for name in self.names] if self.numbered else self.names
        rows = [[cell[:_CELL] for cell in cells] for cells in sample]
        table = json.dumps({"names": names, "sample": rows, "text": self.names.index(text)}).encode()
        (answer,) = call(binary, {"operation": "columns"}, [table])
        notes = []
        for role, places in json.loads(answer).items():
            if role not in chosen:
                chosen[role] = [self.names[i] for i in places]
                quoted = " and ".join(f'"{names[i]}"' for i in places)
                notes.append(f"{role} from {quoted} (--{role}-field)")
        return chosen, notes

    def _several(self, field: str, may_be_list: bool) -> list[str]:
        if found := self._find(field):
            return [found]
        return [] if field == NONE else [self._need(name) for name in (field.split(",") if may_be_list else [field])]

    def _need(self, wanted: str) -> str:
        if (found := self._find(wanted)) is None:
            raise HDPError(f"{self.file}: there is no column {wanted!r}; the columns are {self._listed()}")
        return found

    def _find(self, wanted: str) -> str | None:
        """Looks for a name as given, then in any case, then as a number."""
        alike = [name for name in self.names if name.lower() == wanted.lower()]
        if alike:
            return wanted if wanted in alike else alike[0]
        return self.names[int(wanted) - 1] if wanted.isdecimal() and 1 <= int(wanted) <= len(self.names) else None

    def _listed(self) -> str:
        return ", ".join(self.names[:40])
