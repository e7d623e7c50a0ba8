"""Set this tree beside an earlier commit, beside MALLET, or beside tomotopy on a large text, and print Markdown tables."""

import argparse
import os
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from statistics import mean

from compare import SWEEPS, print_table
from runs import HERE, OURS, PORTABLE, Corpus, Point, Runner, wait_for
from tokens import tokenize

ROOT = HERE.parents[1]
EARLIER, EARLIER_PORTABLE = "earlier", "earlier purego"
FULL_SWEEPS, PEER_SWEEPS = 20, 5


def check_out(runner: Runner, commit: str) -> Path:
    tree = runner.scratch / "tree"
    tree.mkdir()
    subprocess.run(["tar", "-xC", tree], input=subprocess.check_output(["git", "archive", commit], cwd=ROOT), check=True)
    runner.commands[EARLIER] = [runner.build("earlier", "./bench/peers", tree=tree)]
    runner.commands[EARLIER_PORTABLE] = [runner.build("earlier-portable", "-tags=purego", "./bench/peers", tree=tree)]
    return tree


def sweeps(runner: Runner, corpus: Corpus, rounds: int) -> list[str]:
    """The builds take turns on one thread, and each keeps its best time."""
    topics, eta = corpus.start()
    settings = {"InitTopics": topics, "Eta": eta}

    def seconds(tool: str, count: int, sampler: int = 0) -> float:
        return runner.run(corpus, tool, "speed", settings | {"Sampler": sampler}, [count], scored=False).last.seconds

    turns = [
        [seconds(tool, SWEEPS) for tool in (EARLIER, OURS, EARLIER_PORTABLE, PORTABLE)]
        + [seconds(OURS, FULL_SWEEPS, sampler=1), seconds(OURS, FULL_SWEEPS)]
        for _ in range(rounds)
    ]
    *times, full, marginal = (min(column) for column in zip(*turns, strict=True))
    old, new, old_portable, portable = (s * 1e9 / (SWEEPS * corpus.tokens) for s in times)
    slower = (full - marginal / 4) / (marginal * 3 / 4)  # the first quarter of a full run is marginal
    return [
        corpus.name,
        f"{old:.0f}",
        f"{new:.0f} ({old / new:.2f}×)",
        f"{old_portable:.0f}",
        f"{portable:.0f} ({old_portable / portable:.2f}×)",
        f"{slower:.1f}×",
    ]


def fit(binary: str, arguments: list[str], out: Path) -> tuple[float, float, int, int]:
    """The seconds, peak megabytes, sweeps and last topics of a whole command."""
    start = time.perf_counter()
    with subprocess.Popen([binary, "fit", *arguments, "-o", out], stdout=subprocess.DEVNULL) as process:
        megabytes = wait_for(process)
    seconds = time.perf_counter() - start
    header, *steps = (line.split(",") for line in (out / "trace.csv").read_text(encoding="utf-8-sig").splitlines())
    return seconds, megabytes, len(steps), int(steps[-1][header.index("topics")])


def commands(runner: Runner, tree: Path, path: Path, rounds: int) -> Iterable[list[str]]:
    """Means over as many seeds as rounds, since the seed decides the number of sweeps."""
    trees = {EARLIER: tree, "this tree": ROOT}
    binaries = [runner.build(f"command{i}", "./cmd/hdptopics", tree=t) for i, t in enumerate(trees.values())]
    turns = [[fit(b, [str(path), "--seed", str(seed + 1)], Path(f"{b}-{seed}")) for b in binaries] for seed in range(rounds)]
    means = [[mean(column) for column in zip(*fits, strict=True)] for fits in zip(*turns, strict=True)]
    for name, (seconds, *rest) in zip(trees, means, strict=True):
        yield [name, f"{seconds:.1f} ({means[0][0] / seconds:.2f}×)", *(f"{value:.0f}" for value in rest)]


def mallet(runner: Runner, corpus: Corpus) -> Iterable[list[str]]:
    """MALLET gets our number of topics. Both then race to the worse of their best perplexities."""
    ours = runner.run(corpus, OURS, "defaults", {}, [0]).points
    settings = {"topics": int(ours[0].scores["topics"]), "classpath": runner.fetch_mallet()}
    ours[:0] = runner.run(corpus, OURS, "short runs", {}, [5, 10, 20, 50]).points
    theirs = runner.run(corpus, "MALLET", "LDA", settings, [30, 60, 120, 300]).points

    def perplexity(p: Point) -> float:
        return p.scores["perplexity"]

    goal = max(min(map(perplexity, points)) for points in (ours, theirs))
    for tool, points in (OURS, ours), ("MALLET", theirs):
        end, first = points[-1], next(p for p in points if perplexity(p) <= goal)
        whole = [end.scores["topics"], end.sweeps, end.seconds * 1e9 / (end.sweeps * corpus.tokens), perplexity(end), goal]
        yield [corpus.name, tool, *(f"{value:.0f}" for value in whole), f"{first.seconds:.2f}"]


def sizes(runner: Runner, folder: Path, parts: list[str]) -> Iterable[list[str]]:
    """The whole default command, then a few sweeps of each sampler on its tokens, from as many topics as it found."""
    binary, tenth = runner.build("command", "./cmd/hdptopics", tree=ROOT), runner.scratch / "tenth"
    tenth.mkdir()
    for i, file in enumerate(sorted(f for f in folder.rglob("[!.]*") if f.is_file())[::10]):
        (tenth / f"{i}{file.suffix}").write_bytes(file.read_bytes())
    for part in parts:
        path, unit = (tenth, "file") if part == "tenth" else (folder, part)
        arguments = [str(path), "--format", "text", "--per", unit]
        seconds, megabytes, count, topics = fit(binary, arguments, runner.scratch / f"{part}-out")
        file = runner.scratch / f"{part}.txt"
        file.write_text("".join(tokenize(binary, arguments)), encoding="utf-8")
        corpus, threads = Corpus.at(file), os.cpu_count() or 1
        eta = corpus.start()[1]
        ours, theirs = (
            runner.run(corpus, tool, "speed", settings, [PEER_SWEEPS], threads=threads, scored=False)
            for tool, settings in (
                (OURS, {"InitTopics": topics, "Eta": eta}),
                ("tomotopy HDP", {"initial_k": topics, "eta": eta}),
            )
        )
        cells = [f"{run.last.seconds / PEER_SWEEPS:.2f} s, {run.megabytes:.0f} MB" for run in (ours, theirs)]
        yield [
            part,
            f"{corpus.documents:,}",
            f"{corpus.tokens:,}",
            str(count),
            str(topics),
            f"{seconds:.0f}",
            f"{megabytes:.0f}",
            *cells,
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--commit", help="time the sweeps of this commit and of this tree on --corpora")
    parser.add_argument("--corpora", nargs="+", type=Path, default=[])
    parser.add_argument("--command", type=Path, metavar="PATH", help="with --commit, also time the whole default fit of PATH")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--mallet", nargs="+", type=Path, default=[], metavar="CORPUS", help="race MALLET; each needs a test.txt")
    parser.add_argument("--size", type=Path, metavar="FOLDER", help="fit a folder of long texts in each of --parts")
    parser.add_argument("--parts", nargs="+", choices=["tenth", "file", "paragraph"], default=["tenth", "file", "paragraph"])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(Path(scratch))
        if arguments.commit:
            tree = check_out(runner, arguments.commit)
            header = [
                "Corpus",
                arguments.commit,
                "This tree",
                f"{arguments.commit}, purego",
                "This tree, purego",
                "Full / marginal",
            ]
            rows = (sweeps(runner, Corpus.at(path.resolve()), arguments.rounds) for path in arguments.corpora)
            print_table("Nanoseconds a token a sweep", header, rows)
            if arguments.command:
                header = ["Build", "Seconds", "Peak MB", "Sweeps", "Topics"]
                print_table("The whole command", header, commands(runner, tree, arguments.command, arguments.rounds))
        if arguments.mallet:
            header = ["Corpus", "Tool", "Topics", "Sweeps", "ns a token", "Perplexity", "Both reach", "Seconds to that"]
            print_table(
                "Against MALLET", header, (row for path in arguments.mallet for row in mallet(runner, Corpus.at(path.resolve())))
            )
        if arguments.size:
            header = ["Part", "Documents", "Tokens", "Sweeps", "Topics", "Seconds", "Peak MB", "Our early sweep", "tomotopy's"]
            print_table("Real text at size", header, sizes(runner, arguments.size, arguments.parts))


if __name__ == "__main__":
    main()
