"""Benchmarks of --embed, each printed as a Markdown table. Run it from the project's root.

encoder     texts a second, against sentence-transformers
scale       time and memory of a fit, by the number of texts
bertopic    AMI, time and memory of whole runs, against BERTopic
"""

import argparse
import csv
import json
import os
import platform
import random
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PEER = [sys.executable, str(Path(__file__).with_name("rivals.py"))]
CORPORA = ["banking", "crisis", "agnews", "bbc", "crisis500", "agnews500"]
MOST_THEME_LABELS = 50


@dataclass
class Run:
    output: bytes
    seconds: float
    cpu: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} | {self.cpu:.1f} | {self.megabytes:,.0f}"


def run(command: list[str], texts: list[str] | None = None) -> Run:
    """Measures a process of its own, which finds no vector cached."""
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as output:
        given.write(json.dumps(texts).encode())
        given.seek(0)
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=given, stdout=output, env=os.environ | {"HDPTOPICS_VECTORS": "off"})
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            sys.exit(f"failed: {' '.join(command)}")
        output.seek(0)
        unit = 1 << (20 if sys.platform == "darwin" else 10)
        return Run(output.read(), seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)


def column(path: Path, name: str) -> list[str]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return [row[name] for row in csv.DictReader(file)]


def labelled(data: Path, name: str) -> tuple[list[str], list[str]]:
    if name == "bbc":
        files = sorted((data / "raw/bbc").glob("*/*.txt"))
        return [file.read_text(errors="replace") for file in files], [file.parent.name for file in files]
    path = data / "labelled" / name
    return column(path.with_suffix(".csv"), "text"), path.with_suffix(".labels").read_text().splitlines()


def build(package: str, scratch: Path) -> str:
    binary = str(scratch / Path(package).name)
    subprocess.run(["go", "build", "-o", binary, package], check=True)
    return binary


def fit(binary: str, texts: list[str], scratch: Path) -> Run:
    path = scratch / "texts.jsonl"
    path.write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    return run([binary, "fit", str(path), "--embed", "-o", str(scratch / "out")])


def encoder(data: Path, scratch: Path, sizes: list[str]) -> None:
    ours, n = build("./bench/embed", scratch), int(sizes[0]) if sizes else 1000
    print("| Texts | Model | Ours, texts/s | sentence-transformers | Ratio |\n|---|---|---|---|---|")
    english, multilingual = "all-MiniLM-L6-v2", "paraphrase-multilingual-MiniLM-L12-v2"
    for name, model in [("banking", english), ("crisis", english), ("tnews", multilingual)]:
        texts = labelled(data, name)[0][:n]
        a, b = (len(texts) / float(run([*side, model], texts).output) for side in ([ours], [*PEER, "encode"]))
        print(f"| {name} | {model} | {a:,.0f} | {b:,.0f} | {a / b:.2f} |")


def scale(data: Path, scratch: Path, sizes: list[str]) -> None:
    binary, texts = build("./cmd/hdptopics", scratch), column(data / "raw/airline.csv", "text")
    for path in sorted((data / "raw/health-tweets").glob("*.txt")):
        texts += [line.split("|", 2)[-1] for line in path.read_text(errors="replace").splitlines()]
    texts += labelled(data, "crisis")[0] + labelled(data, "banking")[0]
    texts += (data / "tokens/googlenews/train.txt").read_text().splitlines()
    random.Random(1).shuffle(texts)
    print("| Texts | Seconds | CPU seconds | Peak MB |\n|---|---|---|---|")
    for n in map(int, sizes or ["10000", "100000"]):
        print(f"| {len(texts[:n]):,} | {fit(binary, texts[:n], scratch)} |")


def ami(labels: list[str], found: list[str] | list[int]) -> float:
    """Scores in a process of its own: a child's peak memory starts from its parent's."""
    code = "import json,sys,sklearn.metrics as m; print(m.adjusted_mutual_info_score(*json.load(sys.stdin)))"
    return float(subprocess.check_output([sys.executable, "-c", code], input=json.dumps([labels, found]).encode()))


def bertopic(data: Path, scratch: Path, names: list[str]) -> None:
    binary = build("./cmd/hdptopics", scratch)
    print("| Corpus | Tool | AMI | Groups | Seconds | CPU seconds | Peak MB |\n|---|---|---|---|---|---|---|")
    for name in names or CORPORA:
        texts, labels = labelled(data, name)
        ours = fit(binary, texts, scratch)
        found = column(scratch / "out/documents.csv", "topic" if len(set(labels)) > MOST_THEME_LABELS else "theme")
        print(f"| {name} | --embed | {ami(labels, found):.3f} | {len(set(found) - {''})} | {ours} |", flush=True)
        theirs = run([*PEER, "bertopic"], texts)
        topics = json.loads(theirs.output)
        print(f"| {name} | BERTopic | {ami(labels, topics):.3f} | {len(set(topics))} | {theirs} |", flush=True)


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return found[1] if found else platform.processor()


def main() -> None:
    benchmarks = {"encoder": encoder, "scale": scale, "bertopic": bertopic}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("benchmark", choices=benchmarks)
    parser.add_argument("cases", nargs="*", help="numbers of texts, or for bertopic names of corpora")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    arguments = parser.parse_args()
    print(f"{processor()}, {os.cpu_count()} processors\n")
    with tempfile.TemporaryDirectory() as scratch:
        benchmarks[arguments.benchmark](arguments.data, Path(scratch), arguments.cases)


if __name__ == "__main__":
    main()
