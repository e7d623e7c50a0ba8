"""Fit scikit-learn's Dirichlet process mixture to a CSV file, for main.go."""

import json
import sys
import time

import numpy as np
from sklearn.mixture import BayesianGaussianMixture  # type: ignore[import-untyped, unused-ignore]
from threadpoolctl import threadpool_limits  # type: ignore[import-untyped, unused-ignore]


def main(path: str, seed: int) -> None:
    points = np.loadtxt(path, delimiter=",", skiprows=1)
    model = BayesianGaussianMixture(n_components=20, random_state=seed)
    seconds = []
    for threads in None, 1:  # its threads can cost more than they gain
        with threadpool_limits(threads):
            start = time.perf_counter()
            labels = model.fit_predict(points)
            seconds.append(time.perf_counter() - start)
    json.dump({"seconds": min(seconds), "labels": labels.tolist()}, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
