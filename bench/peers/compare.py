"""Run hdptopics beside tomotopy and gensim on token files, and print Markdown tables.

A corpus is a file with one document a line, or a folder with such a train.txt
and perhaps labels.txt and test.txt.
"""

import argparse
import tempfile
from collections.abc import Iterable
from pathlib import Path
from statistics import mean

from runs import OURS, PORTABLE, Corpus, Run, Runner

SWEEPS = 200


def print_table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n### {title}\n\n" + "\n".join("| " + " | ".join(line) + " |" for line in lines), flush=True)


def score_cells(scores: dict[str, float]) -> list[str]:
    formats = {"topics": ".0f", "nmi": ".3f", "npmi": ".3f", "perplexity": ".0f"}
    return [format(scores[name], spec) if name in scores else "" for name, spec in formats.items()]


def speed(runner: Runner, corpus: Corpus) -> Iterable[list[str]]:
    """The tools take turns, three times, and each keeps its best time."""
    topics, eta = corpus.start()
    ours, theirs = {"InitTopics": topics, "Eta": eta}, {"initial_k": topics, "eta": eta}
    tools = [("tomotopy HDP", theirs), (OURS, ours), (OURS, ours | {"Base": 1}), (PORTABLE, ours)]
    for threads in 1, 2:
        turns = [
            [runner.run(corpus, tool, "speed", s, [SWEEPS], threads=threads, scored=False).last.seconds for tool, s in tools]
            for _ in range(3)
        ]
        base, *others = (min(times) * 1e9 / (SWEEPS * corpus.tokens) for times in zip(*turns, strict=True))
        cells = [f"{ns:.0f} ({base / ns:.1f}×)" for ns in others]
        yield [corpus.name, f"{topics}, {eta}", str(threads), f"{base:.0f}", *cells]


def race(runner: Runner, corpus: Corpus) -> list[Run]:
    """Our run comes first. A matched tool gets the initial topics and η of the speed table."""
    topics, eta = corpus.start()
    ours = runner.run(corpus, OURS, "defaults", {}, [0])
    ours.points[:0] = runner.run(corpus, OURS, "short runs", {}, [1, 2, 4, 8, 12, 20, 50]).points
    told = {"k": corpus.classes()}
    return [
        ours,
        runner.run(corpus, "tomotopy HDP", "matched", {"initial_k": topics, "eta": eta}, [5, 20, 50, SWEEPS]),
        runner.run(corpus, "tomotopy HDP", "defaults", {}, [20, SWEEPS, 1000]),
        runner.run(corpus, "tomotopy LDA", "matched", told | {"eta": eta}, [20, SWEEPS]),
        runner.run(corpus, "tomotopy LDA", "defaults", told, [20, SWEEPS, 1000]),
        runner.run(corpus, "gensim HDP", "matched", {"T": topics, "eta": eta}, [1]),
        runner.run(corpus, "gensim HDP", "defaults", {}, [1]),
    ]


def seeds(runner: Runner, corpus: Corpus) -> Iterable[list[str]]:
    variants = {"defaults": {}, "one shard": {"Shards": 1}, "from 500": {"InitTopics": 500}, "from 1 topic": {"InitTopics": 1}}
    for variant, settings in list(variants.items())[: 3 if corpus.test else 4]:  # perplexity is slow to score
        ends = [runner.run(corpus, OURS, variant, settings, [0], threads=2, seed=seed).last for seed in range(1, 6)]
        scores = {name: mean(p.scores[name] for p in ends) for name in ends[0].scores}
        yield [corpus.name, variant, f"{mean(p.sweeps for p in ends):.0f}", *score_cells(scores)]


def plot(races: list[tuple[Corpus, list[Run]]], path: Path) -> None:
    from matplotlib.figure import Figure

    columns = min(len(races), 2)
    rows = -(-len(races) // columns)
    figure = Figure(figsize=(5 * columns, 3.2 * rows + 0.8), layout="constrained")
    colours = ["#d55e00", "#0072b2", "#0072b2", "#009e73", "#009e73", "#555555", "#555555"]
    for i, (corpus, runs) in enumerate(races):
        axes, measure = figure.add_subplot(rows, columns, i + 1), corpus.measure()
        for run, colour in zip(runs, colours, strict=True):
            hollow = run is not runs[0] and run.name.endswith("defaults")
            axes.plot(
                [p.seconds for p in run.points],
                [p.scores[measure] for p in run.points],
                "o--" if hollow else "o-",
                color=colour,
                markerfacecolor="white" if hollow else colour,
                markersize=4,
                label=None if i else run.name,
            )
        axes.set(title=corpus.name, xscale="log", xlabel="seconds, one thread")
        axes.set_ylabel("perplexity (lower is better)" if measure == "perplexity" else measure.upper())
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=2 * columns, frameon=False)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", nargs="+", type=Path)
    parser.add_argument("--only", choices=["speed", "race", "seeds"], help="run one part")
    parser.add_argument("--scorer", type=Path, help="a Go program with the flags of ./score, to use in its place")
    parser.add_argument("--plot", type=Path, default=Path("race.png"))
    arguments = parser.parse_args()
    corpora = [Corpus.at(path.resolve()) for path in arguments.corpora]
    scores = ["Topics", "NMI", "NPMI", "Perplexity"]
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(Path(scratch), arguments.scorer)
        if arguments.only in (None, "speed"):
            header = ["Corpus", "Initial topics, η", "Threads", "tomotopy HDP", "Ours", "Ours, flat base", "Ours, purego"]
            print_table("Nanoseconds a token a sweep", header, (row for c in corpora for row in speed(runner, c)))
        if arguments.only in (None, "race"):
            races = [(c, race(runner, c)) for c in corpora]
            print_table(
                "Whole runs",
                ["Corpus", "Tool", "Sweeps", *scores, "Seconds", "Peak MB"],
                (
                    [
                        c.name,
                        run.name,
                        str(run.last.sweeps),
                        *score_cells(run.last.scores),
                        f"{run.last.seconds:.1f} ({run.last.seconds / runs[0].last.seconds:.1f}×)",
                        f"{run.megabytes:.0f} ({run.megabytes / runs[0].megabytes:.1f}×)",
                    ]
                    for c, runs in races
                    for run in runs
                ),
            )
            plot(races, arguments.plot)
        if arguments.only in (None, "seeds"):
            print_table(
                "Means of five seeds", ["Corpus", "Run", "Sweeps", *scores], (r for c in corpora for r in seeds(runner, c))
            )


if __name__ == "__main__":
    main()
