"""Fit one token file with another tool, for runs.py. Only training is timed.

The argument is a job in JSON. At each of its stops, this writes the counts and
each document's main topic, and prints a line of JSON.
"""

import csv
import json
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Counts = Iterable[tuple[int, str, float]]
Stop = tuple[int, float, Counts, list[int]]


def fit_tomotopy(docs: list[list[str]], job: dict[str, Any]) -> Iterator[Stop]:
    import tomotopy

    kind = tomotopy.HDPModel if job["tool"] == "tomotopy HDP" else tomotopy.LDAModel
    model = kind(seed=job["seed"], **job["settings"])
    for doc in filter(None, docs):
        model.add_doc(doc)
    seconds, done = 0.0, 0
    for stop in job["stops"]:
        start = time.perf_counter()
        model.train(stop - done, workers=job["threads"])
        seconds, done = seconds + time.perf_counter() - start, stop
        counts: Counter[tuple[int, int]] = Counter()
        main = []
        for seated in model.docs:
            topics = [int(k) for k in seated.topics]
            counts.update(zip(topics, seated.words, strict=True))
            main.append(Counter(topics).most_common(1)[0][0])
        words, in_order = list(model.vocabs), iter(main)
        assigned = [next(in_order) if doc else -1 for doc in docs]
        yield stop, seconds, ((k, words[w], n) for (k, w), n in counts.items()), assigned


def fit_gensim(docs: list[list[str]], job: dict[str, Any]) -> Iterator[Stop]:
    """Gensim keeps no counts, so these are the expected ones under its fit."""
    import numpy
    from gensim.corpora import Dictionary
    from gensim.models import HdpModel

    words = Dictionary(docs)
    bags = [words.doc2bow(doc) for doc in docs]
    for passes in job["stops"]:
        start = time.perf_counter()
        model = HdpModel(bags * passes, words, random_state=job["seed"], **job["settings"])
        seconds = time.perf_counter() - start
        phi, mixtures = model.get_topics(), model.inference(bags)
        counts = numpy.zeros_like(phi)
        for bag, mixture in zip(bags, mixtures, strict=True):
            if bag:
                ids, repeats = map(list, zip(*bag, strict=True))
                weights = phi[:, ids] * mixture[:, None]
                counts[:, ids] += weights / weights.sum(axis=0) * repeats
        cells = ((k, words[w], counts[k, w]) for k, w in zip(*numpy.nonzero(counts > 0.01), strict=True))
        yield passes, seconds, cells, list(mixtures.argmax(axis=1))


def fit_mallet(docs: list[list[str]], job: dict[str, Any]) -> Iterator[Stop]:
    settings, out = job["settings"], Path(job["out"], "mallet")
    for sweeps in job["stops"]:
        arguments = [Path(__file__).with_name("FitMallet.java"), job["tokens"], out, settings["topics"], sweeps, job["seed"]]
        subprocess.run(["java", "-cp", settings["classpath"], *map(str, arguments)], check=True, stdout=sys.stderr)
        seconds, *lines = out.read_text().splitlines()
        topics = [list(map(int, line.split())) for line in lines]
        counts = Counter(pair for ks, doc in zip(topics, docs, strict=True) for pair in zip(ks, doc, strict=True))
        assigned = [Counter(ks).most_common(1)[0][0] if ks else -1 for ks in topics]
        yield sweeps, float(seconds), ((k, word, n) for (k, word), n in counts.items()), assigned


def main() -> None:
    job = json.loads(sys.argv[1])
    with Path(job["tokens"]).open(encoding="utf-8") as lines:
        docs = [[sys.intern(word) for word in line.split()] for line in lines]
    fit = {"gensim HDP": fit_gensim, "MALLET": fit_mallet}.get(job["tool"], fit_tomotopy)
    for sweeps, seconds, counts, assigned in fit(docs, job):
        stem = Path(job["out"], str(sweeps))
        with stem.with_suffix(".csv").open("w", encoding="utf-8", newline="") as file:
            table = csv.writer(file)
            table.writerow(["topic", "word", "count"])
            table.writerows(counts)
        stem.with_suffix(".txt").write_text("".join(f"{k}\n" for k in assigned))
        print(json.dumps({"stem": str(stem), "sweeps": sweeps, "seconds": seconds}), flush=True)


if __name__ == "__main__":
    main()
