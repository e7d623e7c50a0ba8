"""Writes a fit's results."""

import subprocess
import tempfile
from pathlib import Path

from pyspark.sql import DataFrame

from ._storage import Location
from ._worker import HDPError

MODEL = "model.hdp"
DOCUMENTS = "documents.parquet"


def write_model(binary: str, model: bytes, folder: Location, *flags: str) -> None:
    """Leaves the model and its topic files to `hdptopics export`, so that they are those of a local fit."""
    with tempfile.TemporaryDirectory() as scratch:
        source, staged = Path(scratch, MODEL), Path(scratch, "out")
        source.write_bytes(model)
        command = [binary, "export", str(source), "-o", folder.local or str(staged), *flags]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise HDPError(done.stderr.removeprefix("hdptopics: ").strip())
        for file in sorted(staged.rglob("*")):
            if file.is_file():
                (folder / file.relative_to(staged).as_posix()).write(file.read_bytes())


def write_documents(documents: DataFrame, path: Location) -> None:
    documents.write.mode("overwrite").parquet(str(path))
