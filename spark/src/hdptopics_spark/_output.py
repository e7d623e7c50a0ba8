"""Writes a fit's results. The binary applies the rules of a local fit: what is not ours is never replaced."""

import json
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote

from pyspark.sql import DataFrame

from ._chain import log
from ._storage import Location
from ._swap import Swap
from ._worker import HDPError

MODEL = "model.hdp"
DOCUMENTS = "documents.parquet"

_MANIFEST = ".hdptopics-files"  # in which the binary lists what it wrote
_SUBFOLDERS = ["clouds", DOCUMENTS]


def check_results(binary: str, folder: Location, *flags: str, inputs: Iterable[str] = ()) -> None:
    """Raises the error that write_results would if a result's place is taken. inputs are the URIs of files."""
    Swap(folder)  # undoes what a killed run began
    with tempfile.TemporaryDirectory() as scratch:
        target = folder.local or _Mirror(folder, Path(scratch, "out")).path
        _run(binary, "results", folder, target, "--documents=", *flags)
    if any(unquote(uri).startswith(f"{folder / DOCUMENTS}/") for uri in inputs):
        raise HDPError(f"{folder / DOCUMENTS} is both the input and a result; give -o another folder")


def write_results(binary: str, model: bytes, folder: Location, *flags: str, documents: DataFrame | None = None) -> None:
    swap = Swap(folder)
    staged = swap.staged / DOCUMENTS
    if documents is not None:  # first, since it takes longest and is likeliest to fail
        write_documents(documents, staged)
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, MODEL).write_bytes(model)
        flags += (f"--model={Path(scratch, MODEL)}",)
        if documents is not None:
            flags += (f"--documents={staged.local or _stand_ins(staged, Path(scratch, DOCUMENTS))}",)
        if folder.local:
            try:
                _run(binary, "results", folder, folder.local, *flags)
            finally:
                swap.clear()
        else:
            mirror = _Mirror(folder, Path(scratch, "out"))
            _run(binary, "results", folder, mirror.path, *flags)
            mirror.upload(swap, [DOCUMENTS] * (documents is not None))


def write_documents(documents: DataFrame, path: Location) -> None:
    documents.write.mode("errorifexists").parquet(str(path))


def ask_names(binary: str, namer: str, folder: Location, model: bytes) -> bytes:
    """Returns a model with the names that a language model gives. With no model, it only checks the settings."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, MODEL)
        file.write_bytes(model)
        flags = [f"--namer={namer}", f"--model={file if model else ''}"]
        _run(binary, "names", folder, folder.local or str(folder), *flags)
        return file.read_bytes()


def _run(binary: str, job: str, folder: Location, target: str | Path, *flags: str) -> None:
    """Runs the binary on target, which is the folder or its mirror."""
    command = [binary, "worker", job, f"--output={target}", *flags]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    lines = done.stderr.replace(str(target), folder.local or str(folder)).splitlines()
    if done.returncode:
        cause = lines[-1].removeprefix("hdptopics: ").partition(" (see 'hdptopics")[0] if lines else ""
        raise HDPError(cause or f"{binary} failed with exit status {done.returncode}")
    for line in lines:
        log.warning("%s", line)


def _stand_ins(folder: Location, path: Path) -> Path:
    """Makes a folder with entries of the same names and sizes. Its files are sparse, and take no room."""
    path.mkdir(exist_ok=True)
    for name, size in folder.sizes().items():
        if size is None:
            (path / name).mkdir()
        else:
            with open(path / name, "wb") as f:
                f.truncate(size)
    return path


class _Mirror:
    """A folder that the binary cannot reach, on the driver's disk: the earlier results, and stand-ins for the rest.

    The binary knows the files of DOCUMENTS by their sizes, so those are stand-ins too.
    """

    def __init__(self, folder: Location, path: Path) -> None:
        self.path = _stand_ins(folder, path)
        for name in _SUBFOLDERS:
            if (path / name).is_dir():
                _stand_ins(folder / name, path / name)
        self._had_documents = (path / DOCUMENTS).exists()
        self._earlier = {name for name in _listed(folder) if not _in_documents(name) and (folder / name).is_file()}
        for name in self._earlier:
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            (path / name).write_bytes((folder / name).read())
        self._others = self._files() - self._earlier

    def _files(self) -> set[str]:
        names = (file.relative_to(self.path).as_posix() for file in self.path.rglob("*") if file.is_file())
        return {name for name in names if not _in_documents(name)}

    def upload(self, swap: Swap, staged: list[str]) -> None:
        """Makes the folder like the mirror. staged names what is in the swap already."""
        names = sorted(self._files() - self._others)
        for name in names:
            (swap.staged / name).write((self.path / name).read_bytes())
        remove = sorted(self._earlier.difference(names))
        if self._had_documents and not (self.path / DOCUMENTS).exists():
            remove.append(DOCUMENTS)
        swap.commit(staged + names, remove)


def _in_documents(name: str) -> bool:
    return name.startswith(f"{DOCUMENTS}/")


def _listed(folder: Location) -> list[str]:
    """Returns the names of the earlier results, and of their list."""
    if not (folder / _MANIFEST).exists():
        return []
    try:
        names = [_MANIFEST, *json.loads((folder / _MANIFEST).read())]
        if not any(Path(name).is_absolute() or ".." in Path(name).parts for name in names):
            return names
    except (ValueError, TypeError):
        pass
    raise HDPError(f"{folder / _MANIFEST}, the list of earlier results, is damaged; choose another folder")
