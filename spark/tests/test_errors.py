import re
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
from pyspark.sql import DataFrame, SparkSession
from support import ROOT

from hdptopics_spark import HDP, HDPError, _command, _worker
from hdptopics_spark._settings import Value


@pytest.fixture
def posts(spark: SparkSession) -> DataFrame:
    return spark.sql("select 1 as id, 'river flood' as text, 'the of' as filler")


def script(path: Path, body: str) -> str:
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return str(path)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"binary": "/no/hdptopics"}, "cannot find the binary /no/hdptopics"),
        ({"binary": "true"}, "true is not an hdptopics that has a worker"),
        ({"inputCol": "body"}, "no column 'body'; the columns are id, text, filler"),
        ({"idCol": "key"}, "no column 'key'"),
        ({"inputCol": "id"}, "holds int, not string"),
        ({"inputCol": "filler"}, "no usable text: 1 documents have no word left"),
        ({"language": "klingon"}, "klingon"),
        ({"shards": 10**6}, "shards is 1000000; it can be at most"),
        ({"eta": float("nan")}, "eta is nan"),
        ({"checkpointInterval": 0}, "checkpointInterval is 0"),
        ({"documentsPath": "."}, "already exists"),
    ],
)
def test_bad_settings(posts: DataFrame, settings: dict[str, Value], message: str) -> None:
    with pytest.raises(HDPError, match=message):
        HDP(**settings).fit(posts)


def test_no_rows(posts: DataFrame) -> None:
    with pytest.raises(HDPError, match="holds no documents"):
        HDP().fit(posts.limit(0))


def test_another_processor(posts: DataFrame, binary: Path, tmp_path: Path) -> None:
    foreign, data = tmp_path / "hdptopics", binary.read_bytes()[:4096]
    foreign.write_bytes(data[:18] + (75).to_bytes(2, "little") + data[20:])  # the ELF header's machine: a VAX
    foreign.chmod(0o755)
    for setting in "binary", "executorBinary":
        with pytest.raises(HDPError, match=r"^cannot run .*: it is not built for Linux on \w+ \(Exec format error\)$"):
            HDP(**{setting: str(foreign)}).fit(posts)


def test_another_version(posts: DataFrame, binary: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    newer = tmp_path / "hdptopics"
    newer.write_bytes(binary.read_bytes().replace(b"v0.0.1", b"v0.0.2"))
    newer.chmod(0o755)
    assert b"v0.0.2" in subprocess.check_output([newer, "--version"])
    with pytest.raises(HDPError, match="this binary is version v0.0.2 and the driver's is v0.0.1"):
        HDP(executorBinary=str(newer)).fit(posts)
    monkeypatch.setattr(_worker, "PROTOCOL", 99)
    with pytest.raises(HDPError, match="the Spark package speaks 99"):
        HDP().fit(posts)


def test_a_worker_that_fails_in_a_round(posts: DataFrame, binary: Path, tmp_path: Path) -> None:
    faulty = script(
        tmp_path / "faulty",
        f"""request=$(mktemp -p {tmp_path}); cat > $request
        if grep -aq '"serve"' $request; then echo 'hdptopics: out of chairs' >&2; exit 1; fi
        exec {binary} worker < $request""",
    )
    with pytest.raises(HDPError, match=r"^the worker failed at 'serve' on \S+: out of chairs$"):
        HDP(executorBinary=faulty).fit(posts)


def test_a_worker_that_is_killed_while_it_is_fed(tmp_path: Path) -> None:
    with pytest.raises(HDPError, match="killed by signal 9"):
        list(_worker.call(script(tmp_path / "doomed", "kill -9 $$"), {"operation": "count"}, [bytes(1 << 23)]))


def test_the_command_refuses_before_it_starts_spark(capsys: pytest.CaptureFixture[str]) -> None:
    assert _command.main(["in", "--binary", "/no/hdptopics"]) == 1
    assert capsys.readouterr().err.startswith("hdptopics: cannot find the binary")
    with pytest.raises(SystemExit, match="2"):
        _command.main(["in", "--topics", "-3"])
    for flag in ["--embed"], ["--embed=model"], ["--seeds", "seeds.txt"]:
        with pytest.raises(SystemExit, match="2"):
            _command.main(["in", *flag])
        assert "with the local command" in capsys.readouterr().err
    for line in (ROOT / "api" / "commands.txt").read_text().splitlines():
        if found := re.match(r"fit (--[a-z-]+)", line):
            with suppress(SystemExit):
                _command.main(["--topics=-1", "in", found[1]])
            assert "unrecognized" not in capsys.readouterr().err, line
    with pytest.raises(HDPError, match="no seeds"):
        HDP(seeds="seeds.txt")
    with pytest.raises(TypeError, match="no setting k"):
        HDP(k=3)
