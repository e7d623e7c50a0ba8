"""Hierarchical Dirichlet process topics on Apache Spark.

Spark schedules, ships, retries and stores. The hdptopics binary tokenizes and samples.

    model = HDP(inputCol="text").fit(posts)
    model.transform(posts).groupBy("topic").count().show()
"""

from ._estimator import HDP, HDPModel
from ._worker import HDPError

__all__ = ["HDP", "HDPError", "HDPModel"]
