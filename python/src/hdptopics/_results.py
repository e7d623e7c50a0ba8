"""Reads the command's files as DataFrames."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._command import HDPError

TABLES = {
    "findings": "kind column value theme topic start end share base of documents expected p caution theme_name "
    "topic_name",
    "effects": "column value theme effect low high se p theme_name against",
    "scores": "column theme documents mean low high impact theme_name",
    "themes_by_column": "column value theme documents share low high of_theme theme_name",
    "themes_by_time": "period theme documents tokens share low high theme_name",
}
"""The columns of each file, for when the command has no rows to write."""

WHOLE = ["theme", "topic", "tokens", "documents", "count"]
DECIMAL = ["share", "base", "expected", "p", "effect", "low", "high", "se", "mean", "impact", "of_theme", "familiar"]
DOCUMENT = ["theme", "theme_name", "topic", "topic_name", "share", "tokens", "status", "familiar"]

# The apostrophes that keep a spreadsheet from running a cell as a formula.
GUARD = re.compile(r"(^|[;\t\r\n])'(?=[\s\"]*[-=+@＝＋－＠])")


def read_csv(path: Path, wanted: list[str] | None = None) -> pd.DataFrame:
    types: dict[str, Any] = defaultdict(lambda: str, dict.fromkeys(WHOLE + DECIMAL, "float64"))
    table = pd.read_csv(
        path, dtype=types, keep_default_na=False, na_values=[""], usecols=lambda name: not wanted or name in wanted
    )
    for name in table.columns.intersection(WHOLE):
        table[name] = table[name].astype("Int64")
    for name in table.columns.intersection(["theme_name", "topic_name", "column", "value", "against"]):
        plain = {cell: GUARD.sub(r"\1", cell) for cell in table[name].dropna().unique()}
        table[name] = table[name].map(plain).astype(table[name].dtype)
    return table


def read_table(folder: Path, name: str) -> pd.DataFrame:
    if not (folder / f"{name}.csv").exists():
        return pd.DataFrame(columns=TABLES[name].split())
    table = read_csv(folder / f"{name}.csv")
    for values in table.columns.intersection(["value", "against"]):  # undoes name=value
        pairs = zip(table["column"], table[values], strict=True)
        cells = [cell.removeprefix(f"{column}=") if isinstance(cell, str) else cell for column, cell in pairs]
        table[values] = pd.Series(cells, dtype=table[values].dtype)
    return table


def listing(kind: str, entries: list[dict[str, Any]], more: dict[str, object]) -> pd.DataFrame:
    """Return the themes or topics, with their ids as the index too. More has further fields, with their defaults."""
    rows = [
        {
            kind: entry["id"],
            "name": entry.get("name") or entry["label"],
            "share": entry["share"],
            "documents": entry["documents"],
            "words": [word["word"] for word in entry.get("words") or []][:10],
            **{field: entry.get(field, default) for field, default in more.items()},
            "label": entry["label"],
            "summary": entry.get("summary"),
            "examples": [example["text"] for example in entry.get("examples") or []],
        }
        for entry in entries
    ]
    return pd.DataFrame(rows, index=[entry["id"] for entry in entries])


@dataclass
class Results:
    """All that is kept of a folder of results."""

    model: bytes
    tables: dict[str, pd.DataFrame]
    parts: dict[int, list[int]]  # each topic's numbers in the codebook
    notes: list[str]
    weakness: str | None

    @classmethod
    def read(cls, folder: Path) -> "Results":
        themes, topics = (json.loads((folder / name).read_bytes()) for name in ("themes.json", "topics.json"))
        tables = {name: read_table(folder, name) for name in TABLES}
        tables["themes"] = listing(
            "theme", themes["themes"], {"topics": [], "stability": np.nan, "unstable": False, "noise": False}
        )
        tables["topics"] = listing(
            "topic", topics["topics"], {"theme": 0, "npmi": np.nan, "vague": False, "new": False}
        )
        tables["documents"] = read_documents(folder)
        parts = {topic["id"]: topic.get("parts") or [topic["id"]] for topic in topics["topics"]}
        notes = topics["corpus"].get("notes") or []
        return cls((folder / "model.hdp").read_bytes(), tables, parts, notes, themes.get("warning"))


def read_documents(folder: Path) -> pd.DataFrame:
    if not (folder / "documents.csv").exists():  # as after a fit on Spark
        return pd.DataFrame(columns=["id", *DOCUMENT[:-1]])
    return read_csv(folder / "documents.csv", ["id", *DOCUMENT])


def row_numbers(ids: "pd.Series[str]") -> list[int]:
    rows = [int(id.partition("#")[0]) for id in ids.tolist()]
    if len(set(rows)) < len(rows):
        raise HDPError("a row became several documents; give each as a row of its own")
    return rows


def by_row(documents: pd.DataFrame, rows: list[int], index: "pd.Index[Any]") -> pd.DataFrame:
    """Put each document in its row. A row that the command passed over has the status skipped."""
    table = documents[[name for name in DOCUMENT if name in documents]].set_axis(rows).reindex(range(len(index)))
    return table.fillna({"status": "skipped", "tokens": 0}).set_axis(index)


def theme_shares(folder: Path, documents: pd.DataFrame, themes: "pd.Index[Any]") -> pd.DataFrame:
    """Return documents × themes, where documents are by row."""
    shares = np.zeros((len(documents), len(themes)))
    found = read_csv(folder / "doc_themes.csv", ["id", "theme", "share"])
    shares[found["id"].to_numpy(int), found["theme"].to_numpy(int) - 1] = found["share"]
    wordless = np.flatnonzero(documents["theme"].notna() & (documents["tokens"] == 0))  # placed by meaning alone
    shares[wordless, documents["theme"].iloc[wordless].to_numpy(int) - 1] = 1
    return pd.DataFrame(shares, index=documents.index, columns=themes)
