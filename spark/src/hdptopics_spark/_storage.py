"""Small files on any file system that Spark knows."""

import copy
import tempfile
from contextlib import closing
from pathlib import Path
from typing import Any

from py4j.protocol import Py4JJavaError
from pyspark import SparkContext

from ._worker import HDPError


class Location:
    """A path or URI, on the driver."""

    def __init__(self, sc: SparkContext, path: str) -> None:
        assert sc._jvm
        self._sc, self._new_path = sc, getattr(sc._jvm, "org.apache.hadoop.fs.Path")
        given = self._new_path(path)
        self._fs = given.getFileSystem(sc._jsc.hadoopConfiguration())
        self._path = self._fs.makeQualified(given)

    def __str__(self) -> str:
        return str(self._path.toString())

    def __truediv__(self, name: str) -> "Location":
        child = copy.copy(self)  # each call into the JVM costs, and results are hundreds of files
        child._path = self._new_path(f"{self}/{name}")
        return child

    @property
    def parent(self) -> "Location":
        return Location(self._sc, self._path.getParent().toString())

    @property
    def local(self) -> str | None:
        """The path on the driver's own disk, if that is where it lies."""
        uri = self._path.toUri()
        return str(uri.getPath()) if uri.getScheme() == "file" else None

    def exists(self) -> bool:
        return bool(self._fs.exists(self._path))

    def matches(self) -> list["Location"]:
        """Returns this, or if nothing has this very name, what it matches as a pattern."""
        if self.exists():
            return [self]
        try:
            found = self._fs.globStatus(self._path) or []
        except Py4JJavaError:  # it is no pattern either
            return []
        paths = [status.getPath() for status in found]
        return [Location(self._sc, path.toString()) for path in paths if path.getName()[0] not in "._"]

    def is_folder(self) -> bool:
        return self.exists() and bool(self._fs.getFileStatus(self._path).isDirectory())

    def is_file(self) -> bool:
        return bool(self._fs.isFile(self._path))

    def names(self) -> list[str]:
        return [status.getPath().getName() for status in self._fs.listStatus(self._path)]

    def sizes(self) -> dict[str, int | None]:
        """Returns the size of each entry of a folder, by name, and None for a folder."""
        found = self._fs.listStatus(self._path) if self.is_folder() else []
        return {status.getPath().getName(): None if status.isDirectory() else status.getLen() for status in found}

    def make_folder(self) -> None:
        try:
            made, cause = self._fs.mkdirs(self._path), ""
        except Py4JJavaError as e:
            made, cause = False, f": {e.java_exception.getMessage()}"
        if not made:
            raise HDPError(f"cannot make the folder {self}{cause}")

    def remove(self) -> None:
        if not self._fs.delete(self._path, True) and self.exists():
            raise HDPError(f"cannot remove {self}")

    def remove_if_empty(self) -> None:
        if self.is_folder() and not self.names():
            self.remove()

    def move(self, target: "Location") -> None:
        """The target must not exist."""
        self._fs.mkdirs(target._path.getParent())
        if not self._fs.rename(self._path, target._path):
            raise HDPError(f"cannot move {self} to {target}")

    def opening(self, size: int) -> bytes:
        """Returns the first bytes as Spark's readers see them, unpacked."""
        if self._fs.getFileStatus(self._path).getLen() == 0:
            return b""
        streams = getattr(self._sc._jvm, "org.apache.spark.sql.execution.datasources.CodecStreams")
        try:
            with closing(streams.createInputStream(self._sc._jsc.hadoopConfiguration(), self._path)) as stream:
                return bytes(stream.readNBytes(size))
        except Py4JJavaError as e:
            raise HDPError(f"cannot read {self}: {e.java_exception.getMessage()}") from e

    # Whole files pass through the driver's disk, as Py4J would spell their bytes out as text.

    def read(self) -> bytes:
        with tempfile.TemporaryDirectory() as scratch:
            passing = Path(scratch, "file")
            self._fs.copyToLocalFile(False, self._path, self._on_disk(passing), True)
            return passing.read_bytes()

    def write(self, data: bytes) -> None:
        """Writes the file under another name first, so that it is never seen in part."""
        partial = self._path.suffix(".partial")
        with tempfile.TemporaryDirectory() as scratch:
            passing = Path(scratch, "file")
            passing.write_bytes(data)
            self._fs.copyFromLocalFile(False, True, self._on_disk(passing), partial)
        self._fs.delete(self._path, False)
        if not self._fs.rename(partial, self._path):
            raise HDPError(f"cannot write {self}")

    def _on_disk(self, path: Path) -> Any:
        return self._new_path("file", "", path.as_posix())
