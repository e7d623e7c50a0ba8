"""Holds the public names, Params and flags to their record."""

from support import ROOT

import hdptopics_spark
from hdptopics_spark._command import parser


def surface() -> set[str]:
    lines = {f"hdptopics-spark.py {flag}" for action in parser()._actions for flag in action.option_strings}
    for name in hdptopics_spark.__all__:
        lines.add(name)
        for kind in getattr(hdptopics_spark, name).__mro__:
            if kind.__module__.startswith("hdptopics_spark"):
                lines |= {f"{name}.{member}" for member in vars(kind) if not member.startswith("_")}
    lines |= {f"HDP Param {param.name}" for param in hdptopics_spark.HDP().params}
    return lines


def test_the_surface_is_as_recorded() -> None:
    recorded = set((ROOT / "api" / "spark.txt").read_text().splitlines())
    assert not recorded - surface(), "these were promised, and are gone"
    assert not surface() - recorded, "if these are meant to last, add them to api/spark.txt"
