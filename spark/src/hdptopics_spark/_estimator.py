"""The estimator and its model, for DataFrames and Spark ML pipelines."""

import json
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import pyarrow as pa
from pyspark import Broadcast
from pyspark.ml import Estimator, Model
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.util import (
    DefaultParamsReadable,
    DefaultParamsReader,
    DefaultParamsWritable,
    DefaultParamsWriter,
    MLReadable,
    MLReader,
    MLWritable,
    MLWriter,
)
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from ._chain import log
from ._cluster import Cluster, Remote, find_binary
from ._fit import TOPICS_TYPE, fit
from ._output import MODEL, write_documents, write_results
from ._parts import content, from_table, lines, row
from ._settings import LOCAL_ONLY, SETTINGS, Setting, Value
from ._storage import Location
from ._worker import HDPError, call

_COLUMNS = [
    Setting("inputCol", str, "spark", "the column of text, or of arrays of terms to be modelled as they are", "text"),
    Setting("topicCol", str, "spark", "the new column for the main topic's id; null if no word is known", "topic"),
    Setting("shareCol", str, "spark", "the new column for the main topic's share of the words", "share"),
    Setting("topicsCol", str, "spark", "the new column for every topic's count of words", "topics"),
    Setting("themeCol", str, "spark", "the new column for the main theme's id; empty for none", "theme"),
]
_FIT = [
    Setting("idCol", str, "spark", "the column that names a document in the results (default: its row number)"),
    Setting("timeCol", str, "spark", "the column of times or dates, for the tables and findings by time"),
    Setting("groupCol", str, "spark", "the column of groups, for the tables and findings by group"),
    Setting("documentsPath", str, "spark", "a new folder for each document's topics in the fit, as Parquet"),
]
_MODEL = _COLUMNS + [s for s in SETTINGS if s.name in ("binary", "executorBinary")]

_CONVERTERS: dict[type, Any] = {
    bool: TypeConverters.toBoolean,
    int: TypeConverters.toInt,
    float: TypeConverters.toFloat,
    str: TypeConverters.toString,
    list: TypeConverters.toListString,
}

_ROW = "_hdptopics_row"


class _Settings(Params):
    """Has a Param for each of some settings."""

    def _declare(self, settings: Sequence[Setting], values: dict[str, Value]) -> None:
        if unknown := values.keys() - {s.name for s in settings}:
            raise TypeError(f"{type(self).__name__} has no setting {', '.join(sorted(unknown))}")
        for s in settings:
            setattr(self, s.name, Param(self, s.name, s.help, _CONVERTERS[s.kind]))
        self._params = None  # Params lists them only once
        self._setDefault(**{s.name: s.default for s in settings if s.default is not None})
        self._set(**{name: value for name, value in values.items() if value is not None})

    def _values(self) -> dict[str, Any]:
        return {p.name: self.getOrDefault(p) if self.isDefined(p) else None for p in self.params}


class HDP(_Settings, Estimator["HDPModel"], DefaultParamsReadable["HDP"], DefaultParamsWritable):
    """Finds the topics of a column. explainParams() lists the settings."""

    def __init__(self, **settings: Value) -> None:
        super().__init__()
        if asked := LOCAL_ONLY.keys() & settings:
            raise HDPError(LOCAL_ONLY[min(asked)])
        self._declare(_COLUMNS + _FIT + SETTINGS, settings)

    def _fit(self, dataset: DataFrame) -> "HDPModel":
        values = self._values()
        names = {role: values[f"{role}Col"] for role in ("id", "time", "group")}
        rows, path = from_table(dataset, values["inputCol"], names), None
        if values["documentsPath"]:
            path = Location(dataset.sparkSession.sparkContext, values["documentsPath"])
            if path.exists():
                raise HDPError(f"documentsPath {path} already exists; remove it, or name another")
        with fit(rows, values) as fitted:
            if path:
                write_documents(fitted.documents, path)
            return HDPModel(fitted.model, **{s.name: values[s.name] for s in _MODEL})


class HDPModel(_Settings, Model, MLReadable["HDPModel"], MLWritable):
    """Fitted topics. save() writes a folder that the hdptopics command opens, and load() opens a local fit's too."""

    def __init__(self, model: bytes, **settings: Value) -> None:
        """model is the content of a model.hdp."""
        super().__init__()
        self._declare(_MODEL, settings)
        self._model = model

    def describeTopics(self) -> list[dict[str, Any]]:
        """Returns the topics as topics.json has them: each with its id, label, size, top words and examples."""
        (data,) = call(find_binary(self._values()["binary"]), {"operation": "topics"}, [self._model])
        return list(json.loads(data)["topics"])

    def describeThemes(self) -> list[dict[str, Any]]:
        """Returns the themes as themes.json has them: each with its id, label, topics, size, words and examples."""
        (data,) = call(find_binary(self._values()["binary"]), {"operation": "outline"}, [self._model])
        return list(json.loads(data)["themes"])

    def _transform(self, dataset: DataFrame) -> DataFrame:
        values, sc = self._values(), dataset.sparkSession.sparkContext
        added = {values[f"{field}Col"]: field for field in ("topic", "share", "topics")}
        theirs = {name.lower() for name in dataset.columns}
        if values["themeCol"] == "theme" and "theme" in theirs | added.keys():  # such input worked before themes did
            log.warning("there is already a column 'theme', so the main theme is left out; set themeCol to have it")
        elif values["themeCol"]:
            added[values["themeCol"]] = "theme"
        if taken := {name.lower() for name in added} & theirs:
            raise HDPError(f"there is already a column {min(taken)!r}; set topicCol, shareCol, topicsCol or themeCol")
        # mapInArrow looks columns up by bare name, which fails for one with a dot and for two that are alike.
        numbered = [f"_{i}" for i in range(len(dataset.columns))]
        rows = dataset.select("*", row(content(dataset, values["inputCol"]))).toDF(*numbered, _ROW)
        cluster = Cluster(sc, values["binary"], values["executorBinary"], {})
        answers = rows.mapInArrow(partial(_infer, cluster.remote, sc.broadcast(self._model)), rows.schema)
        found = answers.withColumn(_ROW, F.from_json(_ROW, f"topic int, share double, topics {TOPICS_TYPE}, theme int"))
        return found.select(*numbered, *(F.col(_ROW)[field] for field in added.values())).toDF(*dataset.columns, *added)

    def write(self) -> MLWriter:
        return _Writer(self)

    @classmethod
    def read(cls) -> MLReader["HDPModel"]:
        return _Reader()


def _infer(remote: Remote, model: Broadcast[bytes], batches: Iterable[Any]) -> Iterator[Any]:
    """Puts the worker's answer in the place of each row, which is the last column."""
    waiting: deque[Any] = deque()

    def request() -> Iterator[bytes]:
        yield model.value
        for batch in batches:
            waiting.append(batch)
            yield lines(batch[_ROW])

    for answer in remote.call("infer", request()):
        batch = waiting.popleft()
        last = batch.schema.field(-1)
        yield batch.set_column(batch.num_columns - 1, last, pa.array(answer.splitlines(), last.type))


class _Writer(MLWriter):
    def __init__(self, model: HDPModel) -> None:
        super().__init__()
        self._instance = model

    def saveImpl(self, path: str) -> None:
        DefaultParamsWriter.saveMetadata(self._instance, path, self.sparkSession)
        write_results(find_binary(self._instance._values()["binary"]), self._instance._model, Location(self.sc, path))


class _Reader(MLReader[HDPModel]):
    def load(self, path: str) -> HDPModel:
        folder = Location(self.sc, path)
        file = folder / MODEL if folder.is_folder() else folder
        if not file.exists():
            raise HDPError(f"no model at {file}")
        model = HDPModel(file.read())
        if folder.is_folder() and (folder / "metadata").exists():
            DefaultParamsReader.getAndSetParams(model, DefaultParamsReader.loadMetadata(path, self.sparkSession))
        return model
