"""The package among its neighbours: scikit-learn, the shell, the manual and the record of promises."""

import inspect
import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from sklearn.base import clone
from sklearn.compose import make_column_transformer
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline

import hdptopics
from hdptopics import NotFittedError, TopicModel

ROOT = Path(__file__).parents[2]


def test_clone_and_pickle(fitted: TopicModel, reviews: pd.DataFrame) -> None:
    assert_frame_equal(pickle.loads(pickle.dumps(fitted)).transform(reviews), fitted.transform(reviews))
    fresh = clone(fitted)
    assert fresh.get_params() == fitted.get_params() and not hasattr(fresh, "themes_")
    with pytest.raises(NotFittedError):
        fresh.predict(["pizza"])
    assert_frame_equal(fresh.fit_transform(iter(reviews.review)), fitted.transform(reviews.review.tolist()))


def test_pipelines(model: TopicModel, reviews: pd.DataFrame) -> None:
    assert cross_val_score(make_pipeline(model, LogisticRegression()), reviews.review, reviews.truth, cv=2).min() == 1
    columns = make_column_transformer((model, "review"), ("passthrough", ["stars"]))
    pipeline = make_pipeline(columns, LogisticRegression()).set_output(transform="pandas").fit(reviews, reviews.truth)
    assert pipeline.score(reviews, reviews.truth) == 1
    assert pipeline[-1].feature_names_in_[0] == "topicmodel__theme_1"


@pytest.mark.skipif(sys.platform == "win32", reason="uses process groups")
def test_long_work_shows_progress_and_an_interrupt_ends_it(reviews: pd.DataFrame, tmp_path: Path) -> None:
    reviews.to_csv(tmp_path / "reviews.csv")
    script = f"""
import sys
sys.path.insert(0, {str(ROOT / "python/src")!r})
import signal, pandas, hdptopics
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
hdptopics.TopicModel(options=dict(sweeps=10**8)).fit(pandas.read_csv("reviews.csv").review)
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as python:
        try:
            assert python.stderr and any(line.startswith("sweep ") for line in python.stderr)
            python.send_signal(signal.SIGINT)
            assert "KeyboardInterrupt" in python.stderr.read()
            python.wait()
        finally:
            with pytest.raises(ProcessLookupError):  # nothing is left of its group
                os.killpg(python.pid, signal.SIGKILL)


def test_the_manual_runs_with_only_the_package(tmp_path: Path) -> None:
    """CI names an environment that has nothing but the wheel and what it requires."""
    python = Path(os.environ.get("HDPTOPICS_FRESH_PYTHON", sys.executable))
    shutil.copytree(ROOT / "corpora/posts", tmp_path / "corpora/posts")
    [example] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/tasks/python.md").read_text("utf-8"), re.DOTALL)
    checks = """
assert df.theme.notna().sum() > 390 and len(model.effects_) and len(model.themes_by_time_)
assert "Football" in model.report()._repr_html_()
"""
    without_go = {"PATH": str(python.parent), "TMPDIR": os.environ["TMPDIR"]}
    subprocess.run([python, "-c", example + checks], cwd=tmp_path, env=without_go, check=True)
    assert b"Football" in subprocess.check_output(["hdptopics", "show", "out"], cwd=tmp_path, env=without_go)


def test_the_surface_is_as_recorded(fitted: TopicModel) -> None:
    lines = set(hdptopics.__all__) | {f"TopicModel({name})" for name in fitted.get_params()}
    for kind in TopicModel, hdptopics.Report:
        for name in vars(kind).keys() - fitted.get_params().keys():
            member = getattr(fitted if kind is TopicModel else hdptopics.Report(""), name)
            if not name.startswith("_"):
                lines.add(f"{kind.__name__}.{name}")
                if inspect.ismethod(member):
                    lines |= {f"{kind.__name__}.{name}({word})" for word in inspect.signature(member).parameters}
                elif isinstance(member, pd.DataFrame):
                    lines |= {f"{kind.__name__}.{name}[{column}]" for column in member.columns}
    recorded = set((ROOT / "api/python.txt").read_text().splitlines())
    assert not recorded - lines, "these were promised, and are gone"
    assert not lines - recorded, "if these are meant to last, add them to api/python.txt"
