"""Sees lines of JSON as a table. A column's name is a path such as post.text, whose keys may have dots of their own."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from pyspark.sql import Column
from pyspark.sql import functions as F
from pyspark.sql.types import StringType, StructField, StructType

Keys = tuple[str, ...]


class Records:
    """A sample of the lines. It has no names if they are not an object each."""

    def __init__(self, lines: Sequence[str]) -> None:
        self._records: list[dict[Keys, str]] = []
        for line in lines if lines and not lines[0].lstrip().startswith("[") else ():
            with suppress(ValueError, RecursionError):
                self._records.append(dict(_leaves(json.loads(line, parse_int=str, parse_float=str), ())))
        self._paths = list(dict.fromkeys(keys for record in self._records for keys in record))
        self.names = list(dict.fromkeys(map(".".join, self._paths)))

    def rows(self) -> list[list[str]]:
        named = [{".".join(keys): value for keys, value in record.items()} for record in self._records]
        return [[record.get(name, "") for name in self.names] for record in named]

    def value(self, line: Column, name: str) -> Column:
        """Returns a column of any line, whether its keys are nested as in the sample, all flat or all nested."""
        seen = [keys for keys in self._paths if ".".join(keys) == name]
        return F.coalesce(*(_at(line, keys) for keys in dict.fromkeys([*seen, (name,), tuple(name.split("."))])))


def _leaves(value: object, keys: Keys) -> Iterator[tuple[Keys, str]]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _leaves(inner, (*keys, key))
    elif keys:
        yield keys, value if isinstance(value, str) else "" if value is None else json.dumps(value)


def _at(line: Column, keys: Keys) -> Column:
    if all(re.fullmatch(r"\w+", key) for key in keys):
        return F.get_json_object(line, "$." + ".".join(keys))
    for key in keys:  # Spark's paths cannot spell every key, and a schema can
        line = F.from_json(line, StructType([StructField(key, StringType())])).getField(key)
    return line
