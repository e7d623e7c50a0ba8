"""What goes in comes back in its own row, with its meaning."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from hdptopics import HDPError, HDPWarning, TopicModel

AWKWARD = [
    '"',
    "'",
    '\\"',
    "\\",
    '","',
    "\n",
    "\r",
    "\r\n\r\n",
    "\0",
    "\t",
    ";",
    "|",
    "=1",
    "\ud83d",
    "\ufeff",
    "\x1a",
    "é",
]


def assert_finds(themes: "pd.Series[int]", truth: "pd.Series[str]") -> None:
    assert themes.index.equals(truth.index)
    pairs = set(zip(themes, truth, strict=True))
    assert len(pairs) == len({theme for theme, _ in pairs}) == truth.nunique()


def test_rows_keep_their_places(model: TopicModel, reviews: pd.DataFrame) -> None:
    random = np.random.default_rng(2)
    texts: list[str | None] = [
        " ".join([*random.choice(AWKWARD, 2), t, random.choice(AWKWARD)]) for t in reviews.review
    ]
    missing = np.isin(np.arange(450), [0, 1, 7, 449])
    texts[0], texts[1], texts[7], texts[449] = None, "", None, "\n"
    documents = model.fit(pd.Series(texts, index=reviews.index, dtype=object)).documents_
    assert documents.index.equals(reviews.index)
    assert documents.theme.isna().tolist() == missing.tolist()
    assert_finds(documents.theme[~missing], reviews.truth[~missing])


def test_any_one_text_gets_one_row(fitted: TopicModel) -> None:
    for text in [None, "", "Total", "review", "pizza\\", 'pizza \\"pasta\\"', "pizza pasta. " * 20_000]:
        documents = fitted.infer([text])
        assert documents.status.tolist() == ["ok" if "pizza" in (text or "") else "empty"]


def test_a_skipped_row_is_said_and_moves_no_other(model: TopicModel, reviews: pd.DataFrame) -> None:
    with pytest.warns(HDPWarning, match="skipped"):
        model.fit(reviews.assign(visibility=["direct"] + 449 * ["public"]), text="review")
    assert model.documents_.status.iloc[0] == "skipped"
    assert_finds(model.documents_.theme.iloc[1:], reviews.truth.iloc[1:])


def test_categories_and_numbers_keep_their_meaning(fitted: TopicModel) -> None:
    billing = fitted.predict(["invoice refund"]).iloc[0]
    effects = fitted.effects_[fitted.effects_.theme == billing].fillna({"value": ""}).set_index(["column", "value"])
    assert set(effects.index) == {("shop", "20"), ("shop", "30"), ("stars", ""), ("region", "EU"), ("region", "NA")}
    assert effects.low["shop", "20"] < 0.6 < effects.high["shop", "20"]
    assert set(effects.against.dropna()) == {"10", "-x"}
    assert ["shop", "20", billing] in fitted.findings_[["column", "value", "theme"]].to_numpy().tolist()
    assert set(fitted.scores_.column) == {"stars"}


@pytest.mark.parametrize("kind", ["east", "west", "index", "period"])
def test_dates_count_on_their_own_clock(model: TopicModel, reviews: pd.DataFrame, kind: str) -> None:
    naive = reviews.when.dt.tz_localize(None)
    table = {
        "east": reviews,
        "west": reviews.assign(when=(naive + pd.Timedelta(hours=23)).dt.tz_localize("America/St_Johns")),
        "index": reviews.set_index("when"),
        "period": reviews.assign(when=naive.dt.to_period("M")),
    }[kind]
    months = (
        model.set_params(period="month").fit(table, text="review").themes_by_time_.groupby("period").documents.sum()
    )
    assert months.tolist() == naive.dt.to_period("M").value_counts().sort_index().tolist()


def test_odd_columns_do_no_harm(model: TopicModel, reviews: pd.DataFrame) -> None:
    table = pd.DataFrame({1: reviews.review, "a, b": reviews.shop, 0: [[1.0]] * 450, "Text": "other words"})
    assert set(model.fit(table, text=1, by="a, b").effects_.column) == {"a, b"}
    assert_finds(model.documents_.theme, reviews.truth)


def test_shares_agree_with_the_main_theme(fitted: TopicModel, reviews: pd.DataFrame) -> None:
    shares = fitted.transform(reviews)
    assert np.allclose(shares.sum(axis=1), 1)
    assert shares.idxmax(axis=1).tolist() == fitted.predict(reviews).tolist() == fitted.documents_.theme.tolist()
    assert fitted.transform([None, "zebra"]).to_numpy().tolist() == [[0, 0, 0], [0, 0, 0]]
    assert fitted.infer(["pizza salad"]).familiar.iloc[0] > 0.02


def test_names_survive_a_merge_an_update_and_saving(fitted: TopicModel, reviews: pd.DataFrame, tmp_path: Path) -> None:
    before = fitted.documents_.theme
    fitted.rename(themes={1: "2", 2: "noise", 3: '=Café, "x"'})
    assert fitted.themes_.name.tolist() == ["2", "noise", '=Café, "x"']
    assert fitted.documents_.theme_name.tolist() == before.map(fitted.themes_.name).tolist()
    topics = len(fitted.topics_)
    fitted.rename(topics={1: "Both", 2: "Both"}).rename(topics={2: "NA"})
    assert len(fitted.topics_) == topics - 1 and fitted.topics_.name[[1, 2]].tolist() == ["Both", "NA"]
    with pytest.raises(ValueError, match="no theme 9"):
        fitted.rename(themes={9: "None such"})

    fitted.update(reviews.iloc[:30].astype({"shop": int}))
    assert fitted.documents_.index.equals(reviews.index.append(reviews.index[:30]))
    assert fitted.documents_.topic_name.iloc[450:].tolist() == fitted.documents_.topic_name.iloc[:30].tolist()
    assert fitted.themes_by_column_.groupby("column").value.agg(list)["shop"] == sorted(
        len(fitted.themes_) * ["10", "20", "30"]
    )

    fitted.save(tmp_path)
    loaded = TopicModel.load(tmp_path)
    assert loaded.get_params() == fitted.get_params()
    assert_frame_equal(loaded.documents_, fitted.documents_)
    assert_frame_equal(loaded.transform(reviews), fitted.transform(reviews))
    assert TopicModel.load(tmp_path / "model.hdp").documents_.index[-1] == "479"


@pytest.mark.parametrize("kind", ["dates", "levels"])
def test_the_index_is_saved(model: TopicModel, reviews: pd.DataFrame, tmp_path: Path, kind: str) -> None:
    table = reviews.set_index(["when"] if kind == "dates" else ["shop", "truth"])
    model.fit(table, text="review").save(tmp_path)
    index = TopicModel.load(tmp_path).documents_.index
    assert index.tolist() == table.index.tolist() and index.names == table.index.names


def test_vectors(model: TopicModel, reviews: pd.DataFrame) -> None:
    vectors = pd.get_dummies(reviews.truth).to_numpy(float) + np.random.default_rng(3).normal(0, 0.05, (450, 3))
    model.fit([*reviews.review, None], vectors=np.vstack([vectors, [[1, 0, 0]]]))
    assert model.documents_.theme.isna().tolist() == 450 * [False] + [True]
    shares = model.transform(["zebra"], vectors=vectors[:1].astype(np.float32))
    assert shares.loc[0, model.documents_.theme[0]] == 1
    for wrong, message in [
        (vectors[:2], "row for each"),
        ([[np.nan, 0, 1]], "NaN"),
        ([[1, 0]], "2"),
        (None, "vectors"),
    ]:
        with pytest.raises(ValueError, match=message):
            model.transform(["pizza"], vectors=wrong)


def test_seeds_name_their_theme(model: TopicModel, reviews: pd.DataFrame) -> None:
    model.set_params(seeds={"Money": ["invoice", "refund"]}).fit(reviews.review)
    assert (model.documents_.theme_name == "Money").tolist() == (reviews.truth == "billing").tolist()


def test_mistakes_are_named(model: TopicModel, reviews: pd.DataFrame) -> None:
    with pytest.raises(ValueError, match="text="):
        model.fit(reviews)
    with pytest.raises(ValueError, match="no column 'body'"):
        model.fit(reviews, text="body")
    with pytest.raises(TypeError, match="row 0 is a list"):
        model.fit([["pizza", "pasta"]])  # type: ignore[list-item]
    with pytest.raises(TypeError, match="not a str"):
        model.fit("pizza")
    with pytest.raises(HDPError, match='^--by "town" is not among'):
        model.fit(reviews, text="review", by="town")
    with pytest.warns(HDPWarning, match="only one value") as caught:
        model.fit(reviews.assign(town="Ely"), text="review", by="town")
    assert caught[0].filename == __file__
