"""A fit on the cluster against a local one, also when its processes die."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pyarrow.parquet
import pytest
from pyspark.sql import SparkSession
from standalone import CONFIGURATION, ENVIRONMENT, HOME, PATIENCE, QUICK_START, Standalone, await_line, kill
from support import ROOT, hdptopics, shared, table, token_files

from hdptopics_spark import _cluster, _command
from hdptopics_spark._chain import Round
from hdptopics_spark._files import Layout, read
from hdptopics_spark._fit import fit


def fit_locally(tokens: Path, out: Path, *flags: object) -> Path:
    hdptopics("fit", tokens, "--format", "tokens", "--no-split-merge", "--no-pictures", "-o", out, *flags)
    return out


def assert_same_topics(a: Path, b: Path) -> None:
    for name in "topic_words.csv", "trace.csv":
        assert (a / name).read_bytes() == (b / name).read_bytes()


def test_a_killed_executor_changes_nothing(
    spark: SparkSession, cluster: Standalone, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    def sabotage(r: Round) -> None:
        if r.number == 5:  # two rounds after a checkpoint, which must be done again
            cluster.kill_an_executor()

    tokens = token_files(tmp_path / "in")
    spark.sparkContext.setCheckpointDir(str(tmp_path / "checkpoints"))
    # More parts and partitions than the driver takes frames from, so the executors add them up.
    monkeypatch.setattr(_cluster, "FAN_IN", 2)
    settings = {"sweeps": 5, "shards": 11, "partitions": 3, "partBytes": 100_000, "checkpointInterval": 3}
    with fit(read(spark, [str(tokens)], Layout("tokens")), settings, sabotage) as fitted:
        (tmp_path / "model.hdp").write_bytes(fitted.model)
        documents = fitted.documents.collect()
    hdptopics("export", tmp_path / "model.hdp", "--no-pictures")

    local = fit_locally(tokens, tmp_path / "local", "--sweeps", 5, "--shards", 11)
    assert_same_topics(tmp_path, local)
    assert [(d.id, d.status, d.tokens, d.topic, d.share, d.text) for d in documents] == [
        (d["id"], d["status"], int(d["tokens"]), int(d["topic"] or 0) or None, float(d["share"] or 0) or None, text)
        for d in table(local / "documents.csv")
        for text in [d["text"] or None]
    ]
    assert [(d.id, t["topic"], t["count"]) for d in documents for t in d.topics] == [
        (d["id"], int(d["topic"]), int(d["count"])) for d in table(local / "doc_topics.csv")
    ]
    assert not [path for path in (tmp_path / "checkpoints").rglob("*") if path.is_file()]


@pytest.fixture(scope="module")
def installed(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Installs the package from a wheel."""
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run(["cp", "-r", ROOT / "spark", folder / "source"], check=True)  # a build leaves files about
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "-w", folder, folder / "source"], check=True)
    subprocess.run([*pip, "install", "--no-deps", "--target", folder / "site", *folder.glob("*.whl")], check=True)
    assert (folder / "site" / "hdptopics_spark" / "py.typed").exists()
    return folder / "site"


def test_a_killed_driver_resumes(cluster: Standalone, installed: Path, tmp_path: Path) -> None:
    tokens, out, log = token_files(tmp_path / "in"), tmp_path / "in" / "out", tmp_path / "log"
    flags = ["--sweeps", "12", "--shards", "3", "--seed", "5"]
    local = fit_locally(tokens, tmp_path / "local", *flags)
    configuration = CONFIGURATION | {f"spark.{side}.extraJavaOptions": QUICK_START for side in ("driver", "executor")}
    command: list[str | Path] = [HOME / "bin" / "spark-submit", "--master", cluster.url]
    command += [word for item in configuration.items() for word in ("--conf", "=".join(item))]
    command += [installed / "bin" / "hdptopics-spark.py", tokens, "-o", out, "--format", "tokens", *flags]
    command += ["--checkpoint-interval", "4"]

    def submit_until(pattern: str) -> "subprocess.Popen[bytes]":
        with open(log, "wb") as f:
            env = {**os.environ, **ENVIRONMENT, "PYTHONPATH": str(installed), "SPARK_LOCAL_DIRS": str(tmp_path)}
            driver = subprocess.Popen(command, env=env, stdout=f, stderr=f)
        try:
            await_line(driver, log, pattern)
            if "results" in pattern:
                driver.wait(PATIENCE)
        finally:
            if driver.poll() is None:
                kill(driver.pid)
            driver.wait()
        return driver

    assert submit_until("round 5,").returncode < 0
    assert not (out / "model.hdp").exists()
    assert submit_until("The results are in").returncode == 0
    assert "resuming after round" in log.read_text() and "round 4," not in log.read_text()

    assert_same_topics(out, local)
    assert not (out / "_checkpoints").exists() and (out / "report.html").exists()
    written = pyarrow.parquet.read_table(out / "documents.parquet")
    assert written["id"].to_pylist() == [d["id"] for d in table(local / "documents.csv")]
    assert json.loads((out / "topics.json").read_text())["topics"][0]["label"] in hdptopics("show", out)
    ours, theirs = (hdptopics("infer", model, tokens / "b.txt", "--format", "tokens") for model in (out, local))
    assert ours == re.sub(r',"familiar":[^,}]+', "", theirs)  # that needs the list of documents


@pytest.mark.parametrize(
    ("flags", "local_flags"),
    [
        pytest.param(["--sweeps", "20"], ["--no-split-merge"], id="short"),
        pytest.param([], [], id="defaults", marks=pytest.mark.slow),
    ],
)
def test_raw_tweets_reach_local_quality(
    spark: SparkSession, tmp_path: Path, flags: list[str], local_flags: list[str]
) -> None:
    train, held_out = tmp_path / "train", tmp_path / "held-out"
    train.mkdir()
    held_out.mkdir()
    for file in shared("data/raw/health-tweets").iterdir():
        lines = file.read_bytes().splitlines(keepends=True)
        (held_out / file.name).write_bytes(b"".join(lines[::10]))
        del lines[::10]
        (train / file.name).write_bytes(b"".join(lines))

    layout = "--format tsv --delimiter | --no-header --text-field 3 --id-field 1 --encoding windows-1252"
    own = [*layout.split(), "--part-bytes", "3000000", "--checkpoint-dir", str(tmp_path / "checkpoints")]
    common = [str(train), *flags, "--no-pictures", "-o"]
    spark.conf.set("spark.sql.files.maxPartitionBytes", "8m")
    try:
        _command.run(spark, _command.parser().parse_args([*common, str(tmp_path / "spark"), *own]))
    finally:
        spark.conf.set("spark.sql.files.maxPartitionBytes", "60k")
    hdptopics("fit", *common, tmp_path / "local", *local_flags)

    ours, local = (json.loads(hdptopics("evaluate", tmp_path / name, held_out)) for name in ("spark", "local"))
    print(f"on Spark: {ours}\nlocally: {local}")
    assert ours["perplexity"] < 1.02 * local["perplexity"]
    # Fewer words would make a lower perplexity too easy.
    assert ours["held_out"]["scored_tokens"] == pytest.approx(local["held_out"]["scored_tokens"], rel=0.02)
