"""Ships the binary and this package, and runs the worker's operations on the driver and the executors."""

import hashlib
import importlib
import os
import re
import shutil
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyspark import RDD, Broadcast, SparkContext, SparkFiles, TaskContext

from ._rdd import Address, route
from ._worker import HDPError, call

FAN_IN = 8
"""The most frames that one process adds up, and so the most that the driver holds."""


def _binary_from_pip() -> str | None:
    """Returns the binary of the package hdptopics, which is not on PATH unless its environment is active."""
    try:
        return str(importlib.import_module("hdptopics").find_binary())
    except (ImportError, AttributeError, ValueError):  # a mere folder of that name has no such function
        return None


def find_binary(given: str | None) -> str:
    name = given or os.environ.get("HDPTOPICS_BINARY") or _binary_from_pip() or "hdptopics"
    if os.path.isfile(name):
        return os.path.abspath(name)
    if found := shutil.which(name):
        return found
    raise HDPError(f"cannot find the binary {name}; put it on PATH, set HDPTOPICS_BINARY, or give the binary setting")


@dataclass(frozen=True)
class Remote:
    """The worker as a task sees it."""

    file: str
    header: Mapping[str, object]

    def call(self, operation: str, frames: Iterable[bytes] = (), index: int = 0) -> Iterator[bytes]:
        task = TaskContext.get()
        header = {**self.header, "operation": operation, "index": index}
        return call(SparkFiles.get(self.file), header, frames, threads=max(int(task.cpus()), 1) if task else None)


class Cluster:
    """A context whose executors have been shown to run the same worker as the driver."""

    def __init__(
        self, sc: SparkContext, binary: str | None, executor_binary: str | None, options: Mapping[str, object]
    ) -> None:
        self.sc = sc
        self.binary = find_binary(binary)
        self._header = dict(options)
        self._header["build"] = self.call("hello")[0].decode()
        _ship_package(sc)
        self.remote = Remote(_ship_binary(sc, find_binary(executor_binary or self.binary)), self._header)
        with plain_errors():
            self.apply("hello", sc.parallelize([], sc.defaultParallelism)).collect()

    def call(self, operation: str, *frames: bytes) -> list[bytes]:
        """Runs an operation on the driver."""
        return list(call(self.binary, {**self._header, "operation": operation}, frames))

    def apply(self, operation: str, frames: RDD[Any], *shared: Broadcast[bytes]) -> RDD[bytes]:
        """Runs an operation on each partition, whose frames, or zipped frames, follow the shared ones."""
        remote = self.remote

        def run(index: int, items: Iterable[Any]) -> Iterator[bytes]:
            return remote.call(operation, _flatten([*(s.value for s in shared), items]), index)

        return frames.mapPartitionsWithIndex(run)

    def reduce(self, operation: str, frames: RDD[bytes]) -> RDD[bytes]:
        """Adds up the frames of neighbouring partitions, in order, until no more than FAN_IN are left."""
        while frames.getNumPartitions() > FAN_IN:
            frames = self.apply(operation, gather(frames))
        return frames


def gather(frames: RDD[bytes]) -> RDD[bytes]:
    """Makes one partition of every FAN_IN, and keeps the order of the frames."""
    addressed = frames.mapPartitionsWithIndex(lambda i, part: (((i // FAN_IN, i), frame) for frame in part))
    return route(addressed, -(-frames.getNumPartitions() // FAN_IN)).values()


def addressed(answers: RDD[bytes]) -> RDD[tuple[Address, bytes]]:
    """Reads answers in which each frame follows the number of the place that it is for."""

    def pair(index: int, answer: Iterable[bytes]) -> Iterator[tuple[Address, bytes]]:
        frames = iter(answer)
        for number in frames:
            yield (int(number), index), next(frames)

    return answers.mapPartitionsWithIndex(pair)


def _flatten(items: Iterable[Any]) -> Iterator[bytes]:
    for item in items:
        if isinstance(item, bytes):
            yield item
        else:
            yield from _flatten(item)


@contextmanager
def plain_errors() -> Iterator[None]:
    """Digs an HDPError that an executor raised out of the stack traces that Spark wraps it in."""
    try:
        yield
    except HDPError:
        raise
    except Exception as e:
        if found := re.search(rf"\.{HDPError.__name__}: (.+)", str(e)):
            raise HDPError(found[1]) from e
        raise


def _staged(sc: SparkContext, name: str) -> Path:
    """Returns a path that lasts as long as the context, which serves the file from there."""
    return Path(sc._temp_dir, name)


def _ship_binary(sc: SparkContext, binary: str) -> str:
    """Returns the executors' name for the binary, which differs when its bytes do."""
    with open(binary, "rb") as f:
        copy = _staged(sc, "hdptopics-" + hashlib.file_digest(f, "sha256").hexdigest()[:16])
    if not copy.exists():
        shutil.copy(binary, copy)
        sc.addFile(str(copy))
    return copy.name


def _ship_package(sc: SparkContext) -> None:
    package = Path(__file__).parent
    archive = _staged(sc, f"{package.name}.zip")
    if package.is_dir() and not archive.exists():  # else it came by --py-files
        with zipfile.ZipFile(archive, "w", strict_timestamps=False) as out:
            for source in sorted(package.glob("*.py")):
                out.write(source, f"{package.name}/{source.name}")
        sc.addPyFile(str(archive))
