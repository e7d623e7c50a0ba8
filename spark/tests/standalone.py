"""A real standalone cluster on 127.0.0.1, for the tests and the benchmark. Needs Linux's /proc."""

import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple, Self

import pyspark
from pyspark.sql import SparkSession

HOST = "127.0.0.1"
HOME = Path(pyspark.__file__).parent
PATIENCE = 900  # seconds

ENVIRONMENT = {
    "SPARK_HOME": str(HOME),
    "SPARK_LOCAL_IP": HOST,  # also binds the pages of the master and the workers, which cannot be turned off
    "PYSPARK_PYTHON": sys.executable,
    "PYSPARK_DRIVER_PYTHON": sys.executable,
}

CONFIGURATION = {
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.driver.host": HOST,
    "spark.cores.max": "2",  # one on each worker
    "spark.executor.cores": "1",
    "spark.scheduler.minRegisteredResourcesRatio": "1",
    "spark.network.timeout": f"{PATIENCE}s",
}

QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"


class Process(NamedTuple):
    pid: int
    parent: int
    name: str
    resident: int  # bytes


def processes() -> dict[int, Process]:
    table = {}
    for pid in map(int, filter(str.isdecimal, os.listdir("/proc"))):
        with suppress(OSError):
            name, _, rest = Path(f"/proc/{pid}/stat").read_text().partition("(")[2].rpartition(")")
            fields = rest.split()
            table[pid] = Process(pid, int(fields[1]), name, int(fields[21]) * os.sysconf("SC_PAGE_SIZE"))
    return table


def descendants(table: Mapping[int, Process], pid: int) -> list[Process]:
    return [d for p in table.values() if p.parent == pid for d in (p, *descendants(table, p.pid))]


def kill(pid: int) -> None:
    """Kills a process that was started from here, and all that it started."""
    for victim in [pid, *(p.pid for p in descendants(processes(), pid))]:
        with suppress(ProcessLookupError):
            os.kill(victim, signal.SIGKILL)


def await_line(process: "subprocess.Popen[bytes]", log: Path, pattern: str) -> str:
    deadline = time.monotonic() + PATIENCE
    while not (found := re.search(pattern, log.read_text(errors="replace"))):
        if process.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError(f"no {pattern!r} in {log}:\n{log.read_text(errors='replace')[-3000:]}")
        time.sleep(0.05)
    return found[0]


class Standalone:
    """A master and two workers, on free ports. Each worker has room for the executors of two applications."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._stop = folder, ExitStack()

    def __enter__(self) -> Self:
        self._folder.mkdir(exist_ok=True)
        try:
            master = self._start("master", "master.Master")
            self.url = await_line(master, self._folder / "master.log", r"spark://[\d.]+:\d+(?=\s)")
            size = ["--cores", "2", "--memory", "16g", self.url]
            self.workers = [self._start(n, "worker.Worker", "--work-dir", str(self._folder / n), *size) for n in "ab"]
            for name, worker in zip("ab", self.workers, strict=True):
                await_line(worker, self._folder / f"{name}.log", "Successfully registered")
        except BaseException:
            self._stop.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.close()

    def _start(self, name: str, role: str, *args: str) -> "subprocess.Popen[bytes]":
        command = [str(HOME / "bin" / "spark-class"), f"org.apache.spark.deploy.{role}"]
        options = f"{QUICK_START} -Dspark.master.rest.enabled=false -Dspark.worker.timeout={PATIENCE}"
        own = {"SPARK_DAEMON_JAVA_OPTS": options, "SPARK_LOCAL_DIRS": str(self._folder / f"{name}-local")}
        with open(self._folder / f"{name}.log", "wb") as log:
            process = subprocess.Popen(
                [*command, "--host", HOST, "--port", "0", "--webui-port", "0", *args],
                env={**os.environ, **ENVIRONMENT, **own, "PYTHONPATH": ""},  # so the package must be shipped
                stdout=log,
                stderr=log,
            )
        self._stop.callback(process.wait)
        self._stop.callback(kill, process.pid)
        return process

    def kill_an_executor(self) -> None:
        executors = [p for p in processes().values() if p.parent == self.workers[0].pid and p.name == "java"]
        assert executors
        for executor in executors:
            kill(executor.pid)


def session(url: str, configuration: Mapping[str, str]) -> SparkSession:
    os.environ.update(ENVIRONMENT)
    return SparkSession.builder.master(url).config(map={**CONFIGURATION, **configuration}).getOrCreate()
