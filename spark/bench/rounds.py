"""Measures what Spark adds to a sweep, on planted tokens and a standalone cluster on this machine. Needs Linux and Go.

A round's overhead is its time, with a tenth of a checkpoint's, less that of the same sweep in a local fit
on as many cores. Times are means over the last half of the sweeps.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from os import getpid
from pathlib import Path
from statistics import mean
from time import monotonic
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "spark" / "src"), str(ROOT / "spark" / "tests")]

from standalone import Standalone, descendants, processes, session  # noqa: E402

from hdptopics_spark._chain import Round  # noqa: E402
from hdptopics_spark._files import Layout, read  # noqa: E402
from hdptopics_spark._fit import fit  # noqa: E402
from hdptopics_spark._settings import complete  # noqa: E402

MB = 1e6
TOPICS = 50


class Peaks(threading.Thread):
    """Samples the resident memory of this driver and of the executors."""

    def __init__(self, workers: list[int]) -> None:
        super().__init__(daemon=True)
        self.workers, self.stopped = workers, threading.Event()
        self.bytes: dict[str, int] = {}

    def run(self) -> None:
        while not self.stopped.wait(0.2):
            table = processes()
            mine = descendants(table, getpid())
            now = {
                "driver: Python": table[getpid()].resident,
                "driver: Go": sum(p.resident for p in mine if p.name.startswith("hdptopics")),
                "driver: JVM": max((p.resident for p in mine if p.name == "java"), default=0),
                "an executor: JVM, Python and Go": max(
                    sum(p.resident for p in descendants(table, worker)) for worker in self.workers
                ),
            }
            self.bytes = {name: max(size, self.bytes.get(name, 0)) for name, size in now.items()}


class Measured(Exception):
    """Ends a fit after its last round."""


def on_spark(url: str, workers: list[int], scratch: Path, local: list[float], memory: str) -> dict[str, float]:
    """Runs in a process of its own, so that each size has a new driver."""
    with session(url, {"spark.executor.memory": memory, "spark.driver.memory": "512m"}) as spark:
        sc: Any = spark.sparkContext
        sc.setCheckpointDir(str(scratch / "checkpoints"))
        peaks, began = Peaks(workers), monotonic()
        peaks.start()
        rounds: list[Round] = []
        found: dict[str, float] = {}

        def note(r: Round) -> None:
            print(r, file=sys.stderr)
            rounds.append(r)
            if r.number == 1:
                found["before the first round, s"] = monotonic() - began - r.seconds
            if r.number == len(local) - 1:
                stored = {i.id(): i.memSize() + i.diskSize() for i in sc._jsc.sc().getRDDStorageInfo()}
                _, documents, *_, answers = (stored[i] for i in sorted(stored))  # the first is the bags
                found["through the executors' pipes, MB a round"] = (documents + 2 * answers) / MB
            if r.number == len(local):
                sc._jvm.System.gc()
                runtime = sc._jvm.Runtime.getRuntime()
                found["driver: live JVM heap, MB"] = (runtime.totalMemory() - runtime.freeMemory()) / MB
            if r.number == len(local) + 2:
                raise Measured

        rows = read(spark, [str(scratch / "planted.txt")], Layout("tokens"))
        settings: dict[str, Any] = {"binary": str(scratch / "hdptopics"), "sweeps": len(local), "initTopics": TOPICS}
        with suppress(Measured), fit(rows, settings, note):
            raise RuntimeError("the fit had fewer rounds than expected")
        peaks.stopped.set()

    half = len(local) // 2
    late, sampling = rounds[1 + half : -1], mean(local[half:])
    checkpoint = max(r.checkpoint_seconds for r in rounds)
    overhead = mean(r.seconds for r in late) + checkpoint / complete({})["checkpointInterval"] - sampling
    return {
        "local sweep, s": sampling,
        "Spark round, s": mean(r.seconds for r in late),
        "the closing round, which samples nothing, s": rounds[-1].seconds,
        "checkpoint, s": checkpoint,
        "overhead, s a round": overhead,
        "overhead / sampling": overhead / sampling,
        "broadcast, MB a round": mean(r.orders_bytes for r in late) / MB,
        "reports to the driver, MB a round": mean(r.report_bytes for r in late) / MB,
        **found,
        **{f"{name}, peak MB": size / MB for name, size in peaks.bytes.items()},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("millions", type=float, nargs="*", default=[10, 100], help="sizes, in millions of tokens")
    parser.add_argument("--sweeps", type=int, default=20, choices=range(4, 1000), metavar="N")
    parser.add_argument("--memory", default="2g", help="an executor's heap")
    args = parser.parse_args()
    columns = []
    with tempfile.TemporaryDirectory() as folder, Standalone(Path(folder, "cluster")) as cluster:
        scratch = Path(folder)
        subprocess.run(["go", "build", "-o", folder, "./cmd/hdptopics", "./spark/bench/planted"], cwd=ROOT, check=True)
        workers = [worker.pid for worker in cluster.workers]
        for size in args.millions:
            flags = f"-tokens {size * 1e6:.0f} -topics {TOPICS} -sweeps {args.sweeps} -threads {len(workers)}"
            local = json.loads(subprocess.check_output([scratch / "planted", *flags.split()], cwd=scratch))
            print("local sweeps:", [round(s, 2) for s in local], file=sys.stderr)
            with ProcessPoolExecutor(1, get_context("spawn")) as driver:
                columns.append(driver.submit(on_spark, cluster.url, workers, scratch, local, args.memory).result())
    print("| |", " | ".join(f"{size:g}M tokens" for size in args.millions), "|\n|---" + "|--:" * len(columns) + "|")
    for name in columns[0]:
        print(f"| {name} |", " | ".join(f"{c[name]:.{2 if c[name] < 100 else 0}f}" for c in columns), "|")


if __name__ == "__main__":
    main()
