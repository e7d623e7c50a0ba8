"""The tests need the package installed, for its binary, and scikit-learn."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from hdptopics import TopicModel

WORDS = {
    "food": "pizza pasta salad sauce cheese bread waiter dessert",
    "delivery": "parcel courier tracking driver package doorstep depot van",
    "billing": "invoice refund charge payment receipt account card fee",
}


@pytest.fixture(scope="session")
def reviews() -> pd.DataFrame:
    """Three planted subjects. Shop 20 gets most of the billing."""
    random = np.random.default_rng(1)
    shops = random.choice([10, 20, 30], 450)
    subjects = [random.choice(list(WORDS), p=[0.15, 0.15, 0.7] if shop == 20 else [0.45, 0.45, 0.1]) for shop in shops]
    return pd.DataFrame(
        {
            "review": [" ".join(random.choice(WORDS[subject].split(), 9)) for subject in subjects],
            "truth": subjects,
            "shop": pd.Categorical(shops),
            "stars": random.integers(1, 6, 450),
            "region": pd.Categorical(random.choice(["EU", "NA", "-x"], 450)),
            "when": pd.date_range("2024-01-01 00:30", periods=450, freq="D", tz="Asia/Tokyo"),
        }
    ).set_axis([f"r{row // 2}" for row in range(450)])


@pytest.fixture
def model() -> TopicModel:
    return TopicModel(themes=3, options={"sweeps": 60, "chains": 1, "keep_duplicates": True, "no_phrases": True})


@pytest.fixture
def fitted(model: TopicModel, reviews: pd.DataFrame) -> TopicModel:
    return model.fit(reviews, text="review", by=["shop", "stars", "region"])


@pytest.fixture(autouse=True)
def leaves_no_file(tmp_path_factory: pytest.TempPathFactory, monkeypatch: pytest.MonkeyPatch) -> Iterator[Path]:
    folder = tmp_path_factory.mktemp("temporary")
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    assert not list(folder.iterdir())
