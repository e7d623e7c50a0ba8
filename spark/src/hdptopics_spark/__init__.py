"""Hierarchical Dirichlet process topics on Apache Spark.

Spark schedules, ships, retries and stores. The hdptopics binary tokenizes and samples.

    model = HDP(inputCol="text").fit(posts)
    model.transform(posts).groupBy("topic").count().show()
"""

from typing import TYPE_CHECKING

from ._worker import HDPError

if TYPE_CHECKING:
    from ._estimator import HDP, HDPModel
else:

    def __getattr__(name: str) -> type:
        """Imports the estimator late: every process on an executor imports this package, and Spark ML takes seconds."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import _estimator

        return getattr(_estimator, name)


__all__ = ["HDP", "HDPError", "HDPModel"]
