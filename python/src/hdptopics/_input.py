"""Writes a list, Series or DataFrame as a table that the command reads."""

import csv
import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

Texts: TypeAlias = pd.DataFrame | Iterable[str | None]

ROW = "hdptopics_row"
"""The column that numbers the rows, and so leads each result back to its own."""

# The command would read these categories as numbers, or as missing.
MISREAD = re.compile(r"[\W\d_]*(e[-+]?\d+)?|#?n/?a|n\.a\.|<na>|nan|null", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """Which columns hold what. A model reads later tables in the same way."""

    text: list[str] | None = None
    time: str | None = None
    unit: str | None = None
    categories: list[str] | None = None


def names(columns: Hashable | Iterable[Hashable]) -> list[str]:
    if isinstance(columns, Iterable) and not isinstance(columns, str):
        return [str(column) for column in columns]
    return [str(columns)]


def as_table(texts: Texts, text: list[str] | None) -> tuple[pd.DataFrame, list[str]]:
    """Return the input as a table whose columns are named by strings, and the columns of its text."""
    if isinstance(texts, str | bytes | Mapping | set) or not isinstance(texts, Iterable):
        raise TypeError(f"want a list, Series or DataFrame of texts, not a {type(texts).__name__}")
    if hasattr(texts, "columns") and not isinstance(texts, pd.DataFrame):
        raise TypeError("want a pandas DataFrame; convert this table to one")
    if getattr(texts, "ndim", 1) == 2:
        table = pd.DataFrame(cast(Any, texts)).rename(columns=str)
    else:
        series = texts if isinstance(texts, pd.Series) else pd.Series(list(texts), dtype=object)
        text = text[:1] if text else [series.name if isinstance(series.name, str) else "text"]
        table = series.to_frame(text[0])
    if len(table) == 0:
        raise ValueError("there are no texts")
    if table.columns.nlevels > 1:
        raise ValueError("the columns have several levels; give them plain names")
    if table.columns.has_duplicates:
        raise ValueError(f"two columns are named {table.columns[table.columns.duplicated()][0]!r}")
    if text is None and len(table.columns) == 1:
        return table, list(table.columns)
    if text is None and "text" not in table:
        raise ValueError(f"say with text= which column holds the texts: {list(table.columns)}")
    require(table, text or ["text"])
    return table, text or ["text"]


def require(table: pd.DataFrame, columns: Iterable[str]) -> None:
    for column in columns:
        if column not in table:
            raise ValueError(f"there is no column {column!r} among {list(table.columns)}")


def with_dates(table: pd.DataFrame, time: str | None) -> pd.DataFrame:
    """Make a column of the index, if it is the time that was named, or holds the only dates."""
    if time is not None:
        wanted = time not in table and time in table.index.names
        return table.assign(**{time: table.index.get_level_values(time)}) if wanted else table
    dated = any(dtype.kind == "M" for dtype in table.dtypes)
    if isinstance(table.index, pd.DatetimeIndex | pd.PeriodIndex) and not dated and "date" not in table:
        return table.assign(date=table.index)
    return table


def text_cells(column: "pd.Series[Any]") -> list[str]:
    cells = column.astype(object).where(column.notna(), "").tolist()
    for row, cell in enumerate(cells):
        if not isinstance(cell, str):
            if not pd.api.types.is_number(cell):
                raise TypeError(f"the text in row {row} is a {type(cell).__name__}, not a string")
            cells[row] = str(cell)
    return cells


def time_cells(times: pd.DatetimeIndex) -> list[str]:
    """Spell times on their own clock, with its offset. pandas does that much more slowly."""
    if times.tz is None:
        return times.astype(str).tolist()
    clock = times.tz_localize(None)
    minutes = ((clock - times.tz_convert(None)).total_seconds() // 60).astype(int).tolist()
    zones = {m: f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in set(minutes)}
    spelled = np.datetime_as_string(clock.to_numpy(), unit="s").tolist()
    return [time + zones[m] for time, m in zip(spelled, minutes, strict=True)]


def other_cells(name: str, column: "pd.Series[Any]", category: bool) -> list[str] | None:
    """Return None for a column of arrays or the like. A category that could be misread becomes name=value."""
    try:
        codes, values = pd.factorize(column)
    except (TypeError, NotImplementedError):
        return None
    if isinstance(values, pd.PeriodIndex):
        values = values.to_timestamp()
    elif isinstance(values, pd.TimedeltaIndex):
        values = values.total_seconds()
    if isinstance(values, pd.DatetimeIndex):
        cells = time_cells(values)
    else:
        cells = [str(int(v) if isinstance(v, float) and v.is_integer() else v) for v in values.tolist()]
    if category:
        cells = [f"{name}={cell}" if MISREAD.fullmatch(cell) else cell for cell in cells]
    return np.array([*cells, ""], dtype=object)[codes].tolist()  # type: ignore[no-any-return]


def write(
    folder: Path, table: pd.DataFrame, text: list[str], layout: Layout | None, vectors: ArrayLike | None, first: int
) -> dict[str, object]:
    """Write texts.csv, with its rows numbered from first, and return the flags that read it.

    Without a layout, only the texts are written.
    """
    parts = [text_cells(table[column]) for column in text]
    texts = parts[0] if len(parts) == 1 else ["\n\n".join(filter(None, cells)) for cells in zip(*parts, strict=True)]
    heading = text[0] if re.search(r"[^\W\d_]", text[0]) else "hdptopics_text"  # a number would mean a place
    columns: dict[str, Iterable[object]] = {ROW: range(first, first + len(table)), heading: texts}
    flags: dict[str, object] = {"format": "csv", "id-field": ROW, "text-field": heading}
    if layout is None:
        flags |= {"time-field": "none", "group-field": "none"}
    else:
        table = with_dates(table, layout.time)
        require(table, [name for name in (layout.time, layout.unit) if name and name != "none"])
        flags |= {"time-field": layout.time, "unit-field": layout.unit}
        for name in table.columns.drop(text):
            if cells := other_cells(name, table[name], name in (layout.categories or [])):
                columns[name] = cells
    with open(folder / "texts.csv", "w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(columns)
        writer.writerows(zip(*columns.values(), strict=True))
    if vectors is not None:
        flags["vectors"] = folder / "vectors.npy"
        np.save(folder / "vectors.npy", as_matrix(vectors, texts))
    return flags


def as_matrix(vectors: ArrayLike, texts: list[str]) -> "np.ndarray[Any, Any]":
    matrix = np.asarray(vectors)
    if matrix.ndim == 1 and matrix.dtype == object:  # a column of arrays
        matrix = np.stack(matrix.tolist())
    if matrix.ndim != 2 or len(matrix) != len(texts):
        raise ValueError(f"vectors has the shape {matrix.shape}, and needs a row for each of the {len(texts)} texts")
    matrix = matrix.astype(np.float32 if matrix.dtype == np.float32 else np.float64)
    matrix[[not text.strip() for text in texts]] = 0  # a missing text gets no theme, whatever its vector
    return matrix
