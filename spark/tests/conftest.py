import importlib.util
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import pytest
from support import ROOT, missing

if TYPE_CHECKING:
    from pyspark.sql import SparkSession
    from standalone import Standalone


def _lack() -> str | None:
    needs = {
        "Linux": sys.platform == "linux",
        "Java": shutil.which("java") or os.environ.get("JAVA_HOME"),
        "Go": shutil.which("go"),
        **{module: importlib.util.find_spec(module) for module in ("pyspark", "pyarrow", "pandas")},
    }
    return ", ".join(name for name, there in needs.items() if not there) or None


class _Unrunnable(pytest.File):
    """Stands for a module of tests that could not even be imported."""

    def collect(self) -> Iterator[pytest.Item]:
        yield pytest.Function.from_parent(self, name="all", callobj=lambda: missing(str(_lack())))


def pytest_pycollect_makemodule(module_path: Path, parent: pytest.Collector) -> pytest.File | None:
    return _Unrunnable.from_parent(parent, path=module_path) if _lack() else None


@pytest.fixture(scope="session", autouse=not _lack())
def binary(tmp_path_factory: pytest.TempPathFactory) -> Path:
    path = tmp_path_factory.mktemp("bin") / "hdptopics"
    build = ["go", "build", "-ldflags", "-X main.version=v0.0.1", "-o", str(path), "./cmd/hdptopics"]
    subprocess.run(build, cwd=ROOT, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
    os.environ["HDPTOPICS_BINARY"] = str(path)
    return path


@pytest.fixture(scope="session")
def cluster(tmp_path_factory: pytest.TempPathFactory) -> Iterator["Standalone"]:
    from standalone import Standalone

    with Standalone(tmp_path_factory.mktemp("cluster")) as started:
        yield started


@pytest.fixture(scope="session")
def spark(cluster: "Standalone", tmp_path_factory: pytest.TempPathFactory) -> Iterator["SparkSession"]:
    from standalone import QUICK_START, session

    options = {f"spark.{side}.extraJavaOptions": QUICK_START for side in ("driver", "executor")}
    small_splits = {"spark.sql.files.maxPartitionBytes": "60k", "spark.sql.files.openCostInBytes": "1"}
    options["spark.cleaner.referenceTracking.cleanCheckpoints"] = "true"
    with session(cluster.url, options | small_splits) as started:
        started.sparkContext.setCheckpointDir(str(tmp_path_factory.mktemp("checkpoints")))
        yield started
