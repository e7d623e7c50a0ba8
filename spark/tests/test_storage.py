"""Checkpoints, and results on a file system that the binary cannot reach."""

import gc
import time
from pathlib import Path

import pytest
from pyspark import RDD
from pyspark.sql import SparkSession
from support import ROOT, hdptopics

from hdptopics_spark import HDPError
from hdptopics_spark._output import write_results
from hdptopics_spark._rdd import checkpoint, raw, restore
from hdptopics_spark._storage import Location


def test_spark_does_not_clean_our_checkpoints(spark: SparkSession) -> None:
    sc = spark.sparkContext
    assert sc._jvm

    def frames() -> RDD[bytes]:
        return raw(sc.parallelize([b"frame"], 1))

    path, witness = checkpoint(frames()), frames()
    witness.checkpoint()
    witness.count()
    cleaned = Location(sc, str(witness.getCheckpointFile()))
    del witness
    for _ in range(30):
        gc.collect()
        time.sleep(0.5)  # Py4J lets go of its objects in the background
        sc._jvm.System.gc()
        if not cleaned.exists():
            break
    assert not cleaned.exists()
    assert restore(sc, path).collect() == [b"frame"]


def contents(folder: Path) -> dict[str, bytes]:
    files = {p.relative_to(folder).as_posix(): p for p in folder.rglob("[!.]*") if p.is_file()}
    return {name: p.read_bytes() for name, p in files.items() if not name.startswith("_")}


def test_remote_results_are_replaced_together(
    spark: SparkSession, binary: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    def model(topics: int) -> bytes:
        flags = ["--topics", topics, "--sweeps", 10, "--no-pictures"]
        hdptopics("fit", ROOT / "corpora" / "posts", "-o", tmp_path / "local", *flags)
        return (tmp_path / "local" / "model.hdp").read_bytes()

    monkeypatch.setattr(Location, "local", None)
    out, first, second = tmp_path / "out", model(3), model(2)
    folder = Location(spark.sparkContext, str(out))
    write_results(str(binary), first, folder)
    (out / "clouds" / "mine.txt").write_text("mine")
    old = contents(out)
    assert "clouds/topic-3.svg" in old

    write_results(str(binary), second, folder)
    new = contents(out)
    assert "clouds/topic-3.svg" not in new and new["clouds/mine.txt"] == b"mine" and new["model.hdp"] == second

    move = Location.move

    def refuse(source: Location, target: Location) -> None:
        now = contents(out).items()
        assert now <= old.items() or now <= new.items(), "a reader finds a mixture"
        if str(source).endswith(refused):
            raise HDPError("refused")
        move(source, target)

    monkeypatch.setattr(Location, "move", refuse)
    refused: tuple[str, ...] = ("new/topics.json",)
    with pytest.raises(HDPError, match="refused"):
        write_results(str(binary), first, folder)
    assert contents(out) == new
    refused += ("old/model.hdp",)  # the way back is cut short too, as by a kill
    with pytest.raises(HDPError, match="refused"):
        write_results(str(binary), first, folder)
    refused = ()
    write_results(str(binary), first, folder)
    assert contents(out) == old and not list(out.glob("_*"))
