"""Small files on any file system that Spark knows."""

import tempfile
from pathlib import Path
from typing import Any

from py4j.protocol import Py4JJavaError
from pyspark import SparkContext

from ._worker import HDPError


class Location:
    """A path or URI, on the driver."""

    def __init__(self, sc: SparkContext, path: str) -> None:
        assert sc._jvm
        self._sc, self._hadoop = sc, sc._jvm.org.apache.hadoop.fs
        given = self._hadoop.Path(path)
        self._fs = given.getFileSystem(sc._jsc.hadoopConfiguration())
        self._path = self._fs.makeQualified(given)

    def __str__(self) -> str:
        return str(self._path.toString())

    def __truediv__(self, name: str) -> "Location":
        return Location(self._sc, f"{self}/{name}")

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

    def is_folder(self) -> bool:
        return self.exists() and bool(self._fs.getFileStatus(self._path).isDirectory())

    def names(self) -> list[str]:
        return [status.getPath().getName() for status in self._fs.listStatus(self._path)]

    def make_folder(self) -> None:
        try:
            made, cause = self._fs.mkdirs(self._path), ""
        except Py4JJavaError as e:
            made, cause = False, f": {e.java_exception.getMessage()}"
        if not made:
            raise HDPError(f"cannot make the folder {self}{cause}")

    def remove(self) -> None:
        self._fs.delete(self._path, True)

    def opening(self, size: int) -> bytes:
        stream = self._fs.open(self._path)
        try:
            return bytes(stream.readNBytes(size))
        finally:
            stream.close()

    # Whole files pass through the driver's disk, as Py4J would spell their bytes out as text.

    def read(self) -> bytes:
        with tempfile.TemporaryDirectory() as scratch:
            copy = Path(scratch, "file")
            self._fs.copyToLocalFile(False, self._path, self._on_disk(copy), True)
            return copy.read_bytes()

    def write(self, data: bytes) -> None:
        """Writes the file under another name first, so that it is never seen in part."""
        partial = self._path.suffix(".partial")
        with tempfile.TemporaryDirectory() as scratch:
            copy = Path(scratch, "file")
            copy.write_bytes(data)
            self._fs.copyFromLocalFile(False, True, self._on_disk(copy), partial)
        self._fs.delete(self._path, False)
        if not self._fs.rename(partial, self._path):
            raise HDPError(f"cannot write {self}")

    def _on_disk(self, path: Path) -> Any:
        return self._hadoop.Path("file", "", path.as_posix())
