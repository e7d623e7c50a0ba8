"""Score cluster and classify beside scikit-learn on public tables, and print Markdown.

    python bench/tables/beside_sklearn.py HDPTOPICS FOLDER [--only cluster|classify]

FOLDER holds the tables as CSV files. Every tool runs with its defaults, but that
BayesianGaussianMixture gets ten components and time to converge.
"""

import argparse
import csv
import itertools
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import numpy as np
from numpy.typing import NDArray
from sklearn.ensemble import RandomForestClassifier
from sklearn.impute import SimpleImputer
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import accuracy_score, adjusted_rand_score
from sklearn.mixture import BayesianGaussianMixture
from sklearn.model_selection import StratifiedKFold, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

SEEDS = 1, 2, 3, 4

# Each table's label, then the columns that are left out with it.
TABLES = {
    "ais": ["sex", "sport"],
    "biopsy": ["class", "ID"],
    "birthwt": ["low", "bwt"],
    "iris": ["Species"],
    "olive": ["area", "region"],
    "penguins": ["species", "island", "sex", "year"],
    "Pima.te": ["type"],
    "Pima.tr": ["type"],
    "wine": ["Class"],
}


def read(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@dataclass
class Table:
    columns: list[str]
    cells: list[list[str]]
    labels: list[str]

    @staticmethod
    def load(path: Path, aside: list[str]) -> "Table":
        rows = read(path)
        columns = [name for name in rows[0] if name not in [*aside, "rownames"]]
        cells = [[row[name] for name in columns] for row in rows]
        return Table(columns, cells, [row[aside[0]] for row in rows])

    def numbers(self) -> NDArray[np.float64]:
        return np.array([[np.nan if x in ("", "NA") else float(x) for x in row] for row in self.cells])

    def write(self, path: Path, rows: list[int]) -> Path:
        with path.open("w", newline="", encoding="utf-8") as file:
            lines = [[*self.cells[i], self.labels[i]] for i in rows]
            csv.writer(file).writerows([[*self.columns, "label"], *lines])
        return path


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL)


def describe(answers: list[list[int]], labels: list[str]) -> list[str]:
    counts = sorted({len(set(answer)) for answer in answers})
    return [
        f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else str(counts[0]),
        f"{mean(adjusted_rand_score(labels, answer) for answer in answers):.2f}",
        f"{min(adjusted_rand_score(a, b) for a, b in itertools.combinations(answers, 2)):.2f}",
    ]


def cluster(program: Path, table: Table, scratch: Path) -> list[str]:
    path = table.write(scratch / "all.csv", list(range(len(table.cells))))
    points = make_pipeline(SimpleImputer(), StandardScaler()).fit_transform(table.numbers())
    ours, theirs = [], []
    for seed in SEEDS:
        run(
            program,
            "cluster",
            path,
            "--ignore",
            "label",
            "--seed",
            seed,
            "-o",
            scratch / "out",
        )
        ours.append([int(row["cluster"]) for row in read(scratch / "out/clusters.csv")])
        peer = BayesianGaussianMixture(n_components=10, max_iter=1000, random_state=seed)
        theirs.append(peer.fit_predict(points).tolist())
    return describe(ours, table.labels) + describe(theirs, table.labels)


def classify(program: Path, table: Table, scratch: Path) -> list[str]:
    points = table.numbers()
    folds = list(StratifiedKFold(5, shuffle=True, random_state=1).split(points, table.labels))
    ours = [""] * len(table.labels)
    for train, test in folds:
        known, unknown = (
            table.write(scratch / "train.csv", train),
            table.write(scratch / "test.csv", test),
        )
        run(
            program,
            "classify",
            known,
            "--label",
            "label",
            "--predict",
            unknown,
            "-o",
            scratch / "out",
        )
        for i, row in zip(test, read(scratch / "out/predictions.csv"), strict=True):
            ours[i] = row["label"]
    answers = [ours]
    for peer in LogisticRegression(), RandomForestClassifier(random_state=1):
        pipeline = make_pipeline(SimpleImputer(), StandardScaler(), peer)
        answers.append(cross_val_predict(pipeline, points, table.labels, cv=folds))
    return [f"{accuracy_score(table.labels, answer):.3f}" for answer in answers]


def main() -> None:
    parts = {
        "cluster": (
            cluster,
            "Clusters | ARI | Between seeds | scikit-learn's clusters | ARI | Between seeds",
        ),
        "classify": (classify, "`classify` | Logistic regression | Random forest"),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", choices=parts)
    args = parser.parse_args()
    for part in [args.only] if args.only else parts:
        score, header = parts[part]
        print(f"\n| Table | {header} |\n" + "|---" * (header.count("|") + 2) + "|")
        for name, aside in TABLES.items():
            with tempfile.TemporaryDirectory() as scratch:
                cells = score(
                    args.program,
                    Table.load(args.folder / f"{name}.csv", aside),
                    Path(scratch),
                )
            print("|", " | ".join([name, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
