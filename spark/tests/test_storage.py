"""Checkpoints, and results on a file system that the binary cannot reach."""

import gc
import time
from pathlib import Path

import pyarrow.parquet
import pytest
from pyspark import RDD
from pyspark.sql import SparkSession
from support import ROOT, hdptopics

from hdptopics_spark import HDPError, _command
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


@pytest.mark.parametrize("remote", [False, True], ids=["local", "remote"])
def test_only_our_own_documents_are_replaced(
    spark: SparkSession, binary: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, remote: bool
) -> None:
    if remote:
        monkeypatch.setattr(Location, "local", None)
    out = tmp_path / "out"
    folder, documents = Location(spark.sparkContext, str(out)), out / "documents.parquet"
    out.mkdir()
    pyarrow.parquet.write_table(pyarrow.table({"text": ["river flood"], "stars": [5]}), documents)
    mine = documents.read_bytes()

    def run(source: Path) -> None:
        _command.run(spark, _command.parser().parse_args([str(source), "-o", str(out), "--text-field", "text"]))

    monkeypatch.setattr(_command, "fit", lambda *_, name: pytest.fail("it began to sample"))
    with pytest.raises(HDPError, match=f"{documents} is not a result of hdptopics"):
        run(documents)
    assert documents.read_bytes() == mine
    source = documents.rename(tmp_path / "mine.parquet")
    (out / "topics.json").write_text("mine")
    with pytest.raises(HDPError, match=f"{out}/topics.json is not a result of hdptopics"):
        run(source)
    (out / "topics.json").rename(out / "mine.json")

    model = (ROOT / "api" / "fixtures" / "model-2.hdp").read_bytes()
    for rows in 3, 2:
        write_results(str(binary), model, folder, "--no-pictures", documents=spark.range(rows).selectExpr("'a' text"))
        assert pyarrow.parquet.read_table(documents).num_rows == rows
    with pytest.raises(HDPError, match="both the input and a result"):
        run(documents)
    (documents / "notes.txt").write_text("mine")
    with pytest.raises(HDPError, match="notes.txt is not a result of hdptopics"):
        write_results(str(binary), model, folder, "--no-pictures", documents=spark.range(1))
    (documents / "notes.txt").unlink()

    hdptopics("export", out, "--no-pictures")
    assert pyarrow.parquet.read_table(documents).num_rows == 2
    hdptopics("fit", ROOT / "corpora" / "posts", "-o", out, "--sweeps", 5, "--no-pictures")
    assert not list(documents.glob("[!.]*")) and (out / "mine.json").read_text() == "mine"
