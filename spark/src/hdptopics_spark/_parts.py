"""Turns a DataFrame into parts: runs of rows, in the order of the input, as lines of JSON for the worker.

Where a part ends depends on the rows alone, not on how Spark split them, and so the topics don't either.
Python handles batches of rows, never one row.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from pyspark import RDD, StorageLevel
from pyspark.errors import AnalysisException
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import ArrayType, StringType

from ._rdd import Address, join
from ._worker import HDPError

Split = tuple[str, int]
"""A file's URI and an offset in it, or else no file and a partition's index."""

_Start = tuple[dict[str, object], int, int]
"""What the worker is told of a split's file, the split's offset in the whole input, and its first row's number."""


@dataclass(frozen=True)
class Rows:
    """The input of a fit."""

    table: DataFrame  # the columns file and block, which make a Split, and row
    files: Mapping[str, tuple[int, str]] = field(default_factory=dict)  # by plain URI, each file's rank and name
    groups: Mapping[str, str] = field(default_factory=dict)  # by a file's name, the group of rows that name none
    has_ids: bool = False  # else they come from the rows' places, and never repeat
    notes: Sequence[str] = ()  # on the choices that were made


def plain_uri(uri: str) -> str:
    """Spark spells one file as file:/a and as file:///a."""
    return uri.replace(":///", ":/", 1)


def column(table: DataFrame, name: str) -> Column:
    """Returns the column of that name, or the field at that path."""
    if (count := table.columns.count(name)) > 1:
        raise HDPError(f"{count} columns are named {name!r}; rename the one to use")
    try:
        return table["`" + name.replace("`", "``") + "`" if name in table.columns else name]
    except AnalysisException as e:
        raise HDPError(f"there is no column {name!r}; the columns are {', '.join(table.columns)}") from e


def content(table: DataFrame, name: str) -> dict[str, Column]:
    """Returns the field of a row that a column of text, or of arrays of terms, fills."""
    values = column(table, name)
    match table.select(values).schema[0].dataType:
        case StringType():
            return {"text": values}
        case ArrayType(elementType=StringType()):
            return {"terms": F.coalesce(values, F.array())}
        case other:
            raise HDPError(f"column {name!r} holds {other.simpleString()}, not string or array<string>")


def row(fields: Mapping[str, Column]) -> Column:
    return F.to_json(F.struct(*(c.alias(name) for name, c in fields.items())), {"ignoreNullFields": "true"})


def labels(roles: Mapping[str, Sequence[Column]]) -> dict[str, Column]:
    """Returns the fields of a row for its id, time and group, given the columns of those that it has."""
    strings = {role: [c.cast("string") for c in columns] for role, columns in roles.items() if columns}
    return {role: columns[0] if role == "id" else F.array(*columns) for role, columns in strings.items()}


def from_table(table: DataFrame, text: str, names: Mapping[str, str | None]) -> Rows:
    """names has the columns of the id, the time and the group, or None."""
    fields = content(table, text) | labels({role: [column(table, name)] for role, name in names.items() if name})
    block = F.spark_partition_id().cast("long")
    selected = table.select(F.lit("").alias("file"), block.alias("block"), row(fields).alias("row"))
    return Rows(selected, has_ids="id" in fields)


def lines(rows: Any) -> bytes:
    """Joins an Arrow array of rows, each with its line end."""
    whole = pa.ListArray.from_arrays([0, len(rows)], rows.cast(pa.binary()))
    return bytes(pc.binary_join(whole, b"\n")[0].as_py()) + b"\n" if len(rows) else b""


@contextmanager
def cut(rows: Rows, part_bytes: int) -> Iterator[RDD[bytes]]:
    """Gives an RDD with a part in each partition. It must be computed within the block."""
    chunks = rows.table.mapInArrow(_chunks, "file string, block long, data binary").rdd
    chunks.persist(StorageLevel.DISK_ONLY)  # the input is read once, even if it would differ a second time
    try:
        sizes = dict(chunks.mapPartitions(_measure).collect())
        starts: dict[Split, _Start] = {}
        offset, number, previous = 0, 1, ""
        for split in sorted(sizes, key=lambda s: (rows.files[plain_uri(s[0])][0] if s[0] else 0, s[1])):
            file = split[0]
            number = number if file == previous else 1
            name = rows.files[plain_uri(file)][1] if file else ""
            starts[split] = {"file": name, "group": [rows.groups.get(name, "")]}, offset, number
            offset, number, previous = offset + sizes[split][0], number + sizes[split][1], file
        if offset == 0:
            raise HDPError("no usable text: the input holds no documents")
        shared = chunks.context.broadcast(starts)
        pieces = chunks.mapPartitions(lambda part: _pieces(part, dict(shared.value), part_bytes))
        yield join(pieces, -(-offset // part_bytes))
    finally:
        chunks.unpersist()


def _chunks(batches: Iterable[Any]) -> Iterator[Any]:
    for batch in filter(len, batches):
        ends = {end for key in ("file", "block") for end in pc.run_end_encode(batch[key]).run_ends.to_pylist()}
        start = 0
        for end in sorted(ends):
            data = pa.array([lines(batch["row"][start:end])], pa.binary())
            yield batch.select(["file", "block"]).slice(start, 1).append_column("data", data)
            start = end


def _measure(chunks: Iterable[Any]) -> Iterable[tuple[Split, tuple[int, int]]]:
    """Counts the bytes and the rows of each split."""
    sizes: dict[Split, tuple[int, int]] = {}
    for file, block, data in chunks:
        size, count = sizes.get((file, block), (0, 0))
        sizes[file, block] = size + len(data), count + data.count(b"\n")
    return sizes.items()


def _pieces(chunks: Iterable[Any], starts: dict[Split, _Start], part_bytes: int) -> Iterator[tuple[Address, bytes]]:
    """Sends each row to the part in which its first byte falls."""
    for file, block, data in chunks:
        about, offset, number = starts[file, block]
        at = 0
        while at < len(data):
            part, used = divmod(offset, part_bytes)
            end = data.index(b"\n", min(at + part_bytes - used, len(data)) - 1) + 1
            piece = data[at:end]
            yield (part, offset), json.dumps(about | {"first": number}).encode() + b"\n" + piece
            at, offset, number = end, offset + len(piece), number + piece.count(b"\n")
        starts[file, block] = about, offset, number
