"""Fit scikit-learn's Dirichlet process mixture to a CSV file, for main.go."""

import json
import sys
import time

import numpy as np
from sklearn.mixture import BayesianGaussianMixture  # type: ignore[import-untyped, unused-ignore]


def main(path: str, seed: int) -> None:
    points = np.loadtxt(path, delimiter=",", skiprows=1)
    model = BayesianGaussianMixture(n_components=20, random_state=seed)
    start = time.perf_counter()
    labels = model.fit_predict(points)
    json.dump({"seconds": time.perf_counter() - start, "labels": labels.tolist()}, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
