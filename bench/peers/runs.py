"""Run one tool on one corpus in a process of its own, and score what it wrote."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
OURS, PORTABLE = "hdptopics", "hdptopics purego"


@dataclass
class Corpus:
    """A token file, with the labels.txt and test.txt that lie beside a train.txt."""

    name: str
    train: Path
    labels: Path | None
    test: Path | None
    tokens: int
    documents: int

    @classmethod
    def at(cls, path: Path) -> "Corpus":
        train = path / "train.txt" if path.is_dir() else path
        labels, test = (p if p.exists() else None for p in (path / "labels.txt", path / "test.txt"))
        with train.open(encoding="utf-8") as lines:
            lengths = [len(line.split()) for line in lines]
        return cls(path.stem, train, labels, test, sum(lengths), len(lengths))

    def start(self) -> tuple[int, float]:
        """The initial topics and η that suit tomotopy best on such a corpus."""
        if self.tokens > 50 * self.documents:
            return 100, 0.2
        return (300, 0.1) if self.documents > 50_000 else (500, 0.08)

    def classes(self) -> int:
        return len(set(self.labels.read_text().splitlines())) if self.labels else 100

    def measure(self) -> str:
        """The score by which tools are raced."""
        return "perplexity" if self.test else "nmi" if self.labels else "npmi"


@dataclass
class Point:
    sweeps: int
    seconds: float
    scores: dict[str, float] = field(default_factory=dict)


@dataclass
class Run:
    name: str
    points: list[Point]
    megabytes: float

    @property
    def last(self) -> Point:
        return self.points[-1]


def wait_for(process: "subprocess.Popen[bytes]") -> float:
    """Returns the peak megabytes of a process that must succeed."""
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {process.args!r}")
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


class Runner:
    def __init__(self, scratch: Path, scorer: Path | None = None) -> None:
        self.scratch = scratch
        self.scorer = self.build("score", str(scorer.resolve()) if scorer else "./score")
        self.commands = {OURS: [self.build("ours", ".")], PORTABLE: [self.build("portable", "-tags=purego", ".")]}

    def build(self, name: str, *arguments: str, tree: Path = HERE) -> str:
        binary = str(self.scratch / name)
        subprocess.run(["go", "build", "-o", binary, *arguments], cwd=tree, check=True)
        return binary

    def fetch_mallet(self) -> str:
        """Returns its class path."""
        for artifact in "cc.mallet:mallet:2.0.8", "net.sf.trove4j:trove4j:2.0.2":
            command = ["mvn", "-q", "dependency:copy", f"-Dartifact={artifact}", "-DoutputDirectory=jars"]
            subprocess.run(command, cwd=self.scratch, check=True, stdout=sys.stderr)
        return os.pathsep.join(map(str, self.scratch.glob("jars/*.jar")))

    def run(
        self,
        corpus: Corpus,
        tool: str,
        variant: str,
        settings: dict[str, Any],
        stops: list[int],
        *,
        threads: int = 1,
        seed: int = 1,
        scored: bool = True,
    ) -> Run:
        print(f"{corpus.name}: {tool}, {variant}", file=sys.stderr, flush=True)
        command = self.commands.get(tool, [sys.executable, str(HERE / "fit_peer.py")])
        with tempfile.TemporaryDirectory(dir=self.scratch) as out:
            job = {
                "tool": tool,
                "tokens": str(corpus.train),
                "out": out,
                "settings": settings,
                "stops": stops,
                "threads": threads,
                "seed": seed,
            }
            environment = os.environ | dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], str(threads))
            with subprocess.Popen([*command, json.dumps(job)], stdout=subprocess.PIPE, env=environment) as process:
                lines = [json.loads(line) for line in process.stdout or []]
                megabytes = wait_for(process)
            points = [Point(p["sweeps"], p["seconds"], self._score(corpus, p["stem"]) if scored else {}) for p in lines]
        return Run(f"{tool}, {variant}", points, megabytes)

    def _score(self, corpus: Corpus, stem: str) -> dict[str, float]:
        command = [self.scorer, "-topics", stem + ".csv", "-train", str(corpus.train)]
        if corpus.test:
            command += ["-test", str(corpus.test)]
        if corpus.labels:
            command += ["-labels", str(corpus.labels), "-assigned", stem + ".txt"]
        scores: dict[str, float] = json.loads(subprocess.check_output(command))
        return scores
