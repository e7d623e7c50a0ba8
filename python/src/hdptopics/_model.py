"""The estimator. Each method writes its input to a temporary folder, runs one command, and reads the results."""

import dataclasses
import hashlib
import io
import json
import os
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _command, _input, _results
from ._command import scratch_folder, warn
from ._input import Layout, Texts
from ._report import Report

Columns = Hashable | Sequence[Hashable]

SAVED = "python.json"
"""What save adds to the command's files: the parameters, the layout and the index."""


class NotFittedError(ValueError, AttributeError):
    """The model was used before fit."""


def _table(name: str, about: str) -> Any:
    return property(lambda model: model._fitted().tables[name], doc=about)


@dataclasses.dataclass(kw_only=True, eq=False, repr=False)
class TopicModel:
    """Finds themes and topics, as a scikit-learn transformer.

    The parameters are the flags of `hdptopics fit`, and None leaves the choice to it. `seeds` maps
    a theme's name to its words. `options` holds any other flags, as in {"min_docs": 5, "no_stems": True}.
    """

    themes: int | None = None
    topics: int | None = None
    embed: bool | str | os.PathLike[str] = False
    seed: int = 1
    seeds: Mapping[str, Sequence[str]] | None = None
    language: str | None = None
    stop_words: Sequence[str] | None = None
    period: str | None = None
    namer: str | None = None
    threads: int | None = None
    options: Mapping[str, object] | None = None
    progress: bool = True

    def fit(
        self,
        X: Texts,
        y: object = None,
        *,
        text: Columns = None,
        by: Columns = None,
        time: Hashable = None,
        unit: Hashable = None,
        vectors: ArrayLike | None = None,
    ) -> Self:
        """Find the themes of a list, Series or DataFrame. y is ignored.

        text names the column of the texts, or several to join. by, time and unit name columns
        as --by, --time-field and --unit-field do. vectors has your own embedding of each row.
        """
        if isinstance(y, str):
            raise TypeError(f"name the column as text={y!r}")
        table, columns = _input.as_table(X, None if text is None else _input.names(text))
        time, unit = (None if name is None else str(name) for name in (time, unit))
        categories = [name for name in table.select_dtypes("category").columns if name != time]
        layout = Layout(columns, time, unit, categories)
        flags = self._flags() | {"by": None if by is None else _input.names(by) or "none"}
        with scratch_folder() as scratch:
            if self.seeds is not None:
                flags["seeds"] = self._write_seeds(scratch / "seeds.txt")
            flags |= _input.write(scratch, table, columns, layout, vectors, first=0)
            results, warned = self._results_of(scratch, "fit", scratch / "texts.csv", flags=flags)
        self._keep(results, _results.row_numbers(results.tables["documents"]["id"]), table.index, layout)
        return self._warn(warned)

    def update(self, X: Texts, *, text: Columns = None, vectors: ArrayLike | None = None) -> Self:
        """Add new rows, which follow the old in documents_. Old themes and topics keep their ids."""
        old, (table, columns) = len(self._fitted().tables["documents"]), self._read(X, text)
        known = _command.known_flags(_command.find_binary(), "update")
        flags = {name: value for name, value in self._flags().items() if name in known} | self._moved_encoder()
        with scratch_folder() as scratch:
            flags |= _input.write(scratch, table, columns, self._layout, vectors, first=len(self._index))
            results, warned = self._results_of(
                scratch, "update", self._write_model(scratch), scratch / "texts.csv", flags=flags
            )
        rows = self._rows + _results.row_numbers(results.tables["documents"]["id"].iloc[old:])
        self._keep(results, rows, self._index.append(table.index), self._layout)
        return self._warn(warned)

    def infer(self, X: Texts, *, text: Columns = None, vectors: ArrayLike | None = None) -> pd.DataFrame:
        """Return rows like those of documents_, and familiar: under 0.02, a text is about none of the themes."""
        return self._infer(X, text, vectors)[0]

    def predict(self, X: Texts, *, text: Columns = None, vectors: ArrayLike | None = None) -> "pd.Series[int]":
        """Return each text's main theme, which is missing if the text has no known word."""
        return self._infer(X, text, vectors)[0]["theme"]

    def transform(self, X: Texts, *, text: Columns = None, vectors: ArrayLike | None = None) -> pd.DataFrame:
        """Return each text's shares, in a column for each theme's id. A text with no theme has zeros."""
        return self._infer(X, text, vectors)[1]

    def fit_transform(self, X: Texts, y: object = None, **fit_params: Any) -> pd.DataFrame:
        """Fit, and then transform the same texts."""
        X = X if hasattr(X, "__len__") else list(X)
        return self.fit(X, y, **fit_params).transform(X, vectors=fit_params.get("vectors"))

    def codebook(self) -> pd.DataFrame:
        """Return a row for each topic. Change its name or theme, and give the table to edit."""
        with scratch_folder() as scratch:
            self._run(
                scratch, "export", self._write_model(scratch), flags={"as": "codebook", "output": scratch / "out"}
            )
            return pd.read_csv(scratch / "out/codebook.csv", dtype={"name": str, "theme": str}, keep_default_na=False)

    def edit(self, codebook: pd.DataFrame | str | os.PathLike[str]) -> Self:
        """Rename, move, merge or set aside topics by a codebook, or by the file of one."""
        with scratch_folder() as scratch:
            if isinstance(codebook, pd.DataFrame):
                codebook.to_csv(scratch / "codebook.csv", index=False, encoding="utf-8-sig")
                codebook = scratch / "codebook.csv"
            path = Path(codebook).absolute()
            results, warned = self._results_of(scratch, "edit", self._write_model(scratch), path, flags={})
        self._keep(results, self._rows, self._index, self._layout)
        return self._warn(warned)

    def rename(self, themes: Mapping[int, str] | None = None, topics: Mapping[int, str] | None = None) -> Self:
        """Name themes and topics by their ids. Those that get one name are merged."""
        book, parts = self.codebook(), self._fitted().parts
        members = {"theme": dict(self.themes_["topics"]), "topic": {topic: [topic] for topic in parts}}
        for kind, column, names in (("theme", "theme", themes), ("topic", "name", topics)):
            for id, name in dict({} if names is None else names).items():
                if not members[kind].get(id):
                    raise ValueError(f"there is no {kind} {id!r} to rename; the ids are in {kind}s_")
                rows = book["topic"].isin([part for topic in members[kind][id] for part in parts[topic]])
                book.loc[rows, column] = f'"{name}"' if re.fullmatch(r"noise|#?[0-9]{1,9}", name) else name
        return self.edit(book)

    def report(self, height: int = 800) -> Report:
        """Return the report, which a notebook shows in a frame of so many pixels."""
        with scratch_folder() as scratch:
            self._run(scratch, "export", self._write_model(scratch), flags={"output": scratch / "out"})
            return Report((scratch / "out/report.html").read_bytes().decode(), height)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write all that `hdptopics fit` does. Both load and the command can use the folder."""
        self._fitted()
        levels = self._index.to_frame(index=False).set_axis(range(self._index.nlevels), axis=1)
        saved = {
            "params": self.get_params(),
            "layout": dataclasses.asdict(self._layout),
            "documents": self._fingerprint(),
            "rows": self._rows,
            "index": levels.add_prefix("level").to_json(orient="table", date_unit="ns", default_handler=str),
            "names": list(self._index.names),
        }
        data = json.dumps(saved, default=lambda value: list(value) if isinstance(value, Iterable) else str(value))
        with scratch_folder() as scratch:
            warned = self._run(scratch, "export", self._write_model(scratch), flags={"output": folder})
        Path(folder, SAVED).write_text(data)
        for message in warned:
            warn(message)

    @classmethod
    def load(cls, folder: str | os.PathLike[str]) -> Self:
        """Open what save or the command wrote: a folder, or a model.hdp."""
        model, path = cls(), Path(folder).absolute()
        with scratch_folder() as scratch:
            results, _ = model._results_of(scratch, "export", path, flags={})
        ids = results.tables["documents"]["id"]
        model._keep(results, list(range(len(ids))), pd.Index(ids), Layout())
        saved = json.loads((path / SAVED).read_text()) if (path / SAVED).is_file() else {}
        if saved.get("documents") == model._fingerprint():  # else the command has since put others there
            levels = pd.read_json(io.StringIO(saved["index"]), orient="table")
            index = levels.set_index(list(levels.columns)).index.set_names(saved["names"])
            model.set_params(**saved["params"])._keep(results, saved["rows"], index, Layout(**saved["layout"]))
        return model

    themes_ = _table("themes", "A row for each theme, with its id as the index.")
    topics_ = _table("topics", "A row for each topic, with its id as the index.")
    documents_ = _table("rows", "A row for each row of the input, with its index.")
    findings_ = _table("findings", "What stands out: events, rises, falls and differences.")
    effects_ = _table("effects", "How each theme's share goes with each column in by, the others being equal.")
    scores_ = _table("scores", "Each theme's mean of each column of numbers.")
    themes_by_column_ = _table("themes_by_column", "Each theme's share of the documents with each value.")
    themes_by_time_ = _table("themes_by_time", "Each theme's share in each period.")

    @property
    def notes_(self) -> list[str]:
        """What was read and decided, such as the language and the column of the time."""
        return self._fitted().notes

    # What scikit-learn asks of an estimator.

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def set_params(self, **params: Any) -> Self:
        if unknown := params.keys() - self.get_params().keys():
            raise ValueError(f"TopicModel has no parameter {min(unknown)!r}; it has {list(self.get_params())}")
        vars(self).update(params)
        return self

    def get_feature_names_out(self, input_features: object = None) -> "np.ndarray[Any, Any]":
        return np.array([f"theme_{id}" for id in self.themes_.index], dtype=object)

    def set_output(self, *, transform: str | None = None) -> Self:
        if transform not in (None, "default", "pandas"):
            raise ValueError(f"transform gives a pandas DataFrame, and cannot give {transform!r}")
        return self

    def __sklearn_is_fitted__(self) -> bool:
        return "_results" in vars(self)

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import InputTags, Tags, TargetTags, TransformerTags

        inputs = InputTags(one_d_array=True, string=True, allow_nan=True)
        return Tags(None, TargetTags(required=False), TransformerTags(preserves_dtype=[]), input_tags=inputs)

    def __repr__(self) -> str:
        given = [(field, getattr(self, field.name)) for field in dataclasses.fields(self)]
        changed = [f"{field.name}={value!r}" for field, value in given if repr(value) != repr(field.default)]
        return f"{type(self).__name__}({', '.join(changed)})"

    # The steps that the methods share.

    def _fitted(self) -> _results.Results:
        if not self.__sklearn_is_fitted__():
            raise NotFittedError("this TopicModel is not fitted yet; call fit or load")
        return self._results

    def _keep(self, results: _results.Results, rows: list[int], index: "pd.Index[Any]", layout: Layout) -> None:
        results.tables["rows"] = _results.by_row(results.tables["documents"], rows, index)
        self._results, self._rows, self._index, self._layout = results, rows, index, layout

    def _warn(self, messages: list[str]) -> Self:
        skipped = len(self._index) - len(self._rows)
        for message in [*messages, self._results.weakness, skipped and f"{skipped} rows were skipped; notes_ says why"]:
            if message:
                warn(message)
        return self

    def _fingerprint(self) -> str:
        ids = self._fitted().tables["documents"]["id"].tolist()
        return hashlib.sha256(json.dumps([ids, self.notes_]).encode()).hexdigest()

    def _flags(self) -> dict[str, object]:
        flags = self.get_params() | dict(self.options or {})
        return {name.replace("_", "-"): flags[name] for name in flags if name not in ("seeds", "options", "progress")}

    def _moved_encoder(self) -> dict[str, object]:
        return {"embed": None if self.embed is True else self.embed}

    def _write_seeds(self, path: Path) -> Path:
        seeds = dict(self.seeds or {})
        if odd := [name for name in seeds if re.search("[:：\n]|^# ", name)]:
            raise ValueError(f"a seed's name cannot hold a colon or a line break, or start with '# ': {odd[0]!r}")
        path.write_text("".join(f"{name}: {', '.join(_input.names(seeds[name]))}\n" for name in seeds), "utf-8")
        return path

    def _write_model(self, scratch: Path) -> Path:
        (scratch / "model.hdp").write_bytes(self._fitted().model)
        return scratch / "model.hdp"

    def _read(self, X: Texts, text: Columns) -> tuple[pd.DataFrame, list[str]]:
        self._fitted()
        if text is not None:
            return _input.as_table(X, _input.names(text))
        return _input.as_table(X, None if getattr(X, "shape", ())[1:] == (1,) else self._layout.text)

    def _run(self, scratch: Path, *words: str | Path, flags: Mapping[str, object]) -> list[str]:
        return _command.run(scratch, *words, flags=flags, progress=self.progress)

    def _results_of(
        self, scratch: Path, *words: str | Path, flags: Mapping[str, object]
    ) -> tuple[_results.Results, list[str]]:
        warned = self._run(scratch, *words, flags={**flags, "output": scratch / "out", "no-pictures": True})
        return _results.Results.read(scratch / "out"), warned

    def _infer(self, X: Texts, text: Columns, vectors: ArrayLike | None) -> tuple[pd.DataFrame, pd.DataFrame]:
        table, columns = self._read(X, text)
        with scratch_folder() as scratch:
            flags = _input.write(scratch, table, columns, None, vectors, first=0) | self._moved_encoder()
            flags |= {"threads": self.threads, "output": scratch / "out"}
            for message in self._run(scratch, "infer", self._write_model(scratch), scratch / "texts.csv", flags=flags):
                warn(message)
            found = _results.read_documents(scratch / "out")
            documents = _results.by_row(found, _results.row_numbers(found["id"]), table.index)
            return documents, _results.theme_shares(scratch / "out", documents, self.themes_.index)
