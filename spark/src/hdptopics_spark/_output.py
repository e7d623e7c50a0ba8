"""Writes a fit's results."""

import json
import subprocess
import tempfile
from pathlib import Path

from pyspark.sql import DataFrame

from ._chain import log
from ._storage import Location
from ._swap import Swap
from ._worker import HDPError

MODEL = "model.hdp"
DOCUMENTS = "documents.parquet"

_MANIFEST = ".hdptopics-files"  # in which the binary lists what it wrote


def write_results(binary: str, model: bytes, folder: Location, *flags: str, documents: DataFrame | None = None) -> None:
    """Leaves the model and its topic files to `hdptopics export`, so that they are those of a local fit."""
    swap, write, remove = Swap(folder), list[str](), list[str]()
    if documents is not None:  # first, since it takes longest and is likeliest to fail
        write_documents(documents, swap.staged / DOCUMENTS)
        write.append(DOCUMENTS)
    with tempfile.TemporaryDirectory() as scratch:
        source, mirror = Path(scratch, MODEL), Path(scratch, "out")
        source.write_bytes(model)
        if folder.local:
            _export(binary, source, folder.local, *flags)
        else:  # in a copy of the earlier results, so that the binary's rules for stale and edited files hold
            earlier = _download(folder, mirror)
            _export(binary, source, str(mirror), *flags)
            names = sorted(file.relative_to(mirror).as_posix() for file in mirror.rglob("*") if file.is_file())
            for name in names:
                if name not in earlier and not _may_replace(name, earlier) and (folder / name).exists():
                    raise HDPError(f"{folder / name} is not a result of hdptopics and would be lost; move it")
                (swap.staged / name).write((mirror / name).read_bytes())
            write, remove = write + names, sorted(earlier.difference(names))
    if write:
        swap.commit(write, remove)


def _export(binary: str, source: Path, folder: str, *flags: str) -> None:
    command = [binary, "export", str(source), "-o", folder, *flags]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise HDPError(done.stderr.removeprefix("hdptopics: ").strip())
    for line in done.stderr.splitlines():
        log.warning("%s", line)


def _download(folder: Location, mirror: Path) -> set[str]:
    """Copies the earlier results, and returns their names."""
    if not (folder / _MANIFEST).exists():
        return set()
    try:
        listed = [_MANIFEST, *json.loads((folder / _MANIFEST).read())]
        sound = all((mirror / name).resolve().is_relative_to(mirror.resolve()) for name in listed)
    except (ValueError, TypeError):
        sound = False
    if not sound:
        raise HDPError(f"{folder / _MANIFEST}, the list of earlier results, is damaged; choose another folder")
    names = {name for name in listed if (folder / name).exists()}
    for name in names:
        (mirror / name).parent.mkdir(parents=True, exist_ok=True)
        (mirror / name).write_bytes((folder / name).read())
    return names


def _may_replace(unlisted: str, earlier: set[str]) -> bool:
    """The lock is never listed, and the first release left the clouds of earlier runs off the list."""
    return (
        unlisted == ".hdptopics" or bool(earlier) and unlisted.startswith("clouds/topic-") and ".edited" not in unlisted
    )


def write_documents(documents: DataFrame, path: Location) -> None:
    documents.write.mode("overwrite").parquet(str(path))
