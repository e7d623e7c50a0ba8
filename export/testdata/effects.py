"""Check effects.csv and scores.csv against statsmodels, from joined.csv and doc_themes.csv."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.formula.api as smf


def check(folder: Path, unit: str) -> None:
    rows = pd.read_csv(folder / "joined.csv", index_col="id")
    shares = pd.read_csv(folder / "doc_themes.csv").pivot(index="id", columns="theme", values="share").fillna(0)
    effects = pd.read_csv(folder / "effects.csv")
    assert len(effects) == 4 * shares.shape[1], effects

    for theme, found in effects.groupby("theme"):
        data = rows.assign(y=shares[theme]).dropna(subset=["y", "arm", "region", "stars"])
        model = smf.ols("y ~ C(arm) + C(region) + stars + C(date)", data)
        if unit == "none":
            fit, tolerance = model.fit(cov_type="HC2"), 1e-4
        else:  # statsmodels corrects for few clusters by one factor, and we by each one's leverage
            groups = pd.factorize(data[unit])[0]
            fit, tolerance = model.fit(cov_type="cluster", cov_kwds={"groups": groups}), 0.05
        for e in found.itertuples():
            term = e.column if pd.isna(e.value) else f"C({e.column})[T.{e.value}]"
            np.testing.assert_allclose(e.effect, fit.params[term], atol=1e-6, err_msg=term)
            np.testing.assert_allclose(e.se, fit.bse[term], rtol=tolerance, err_msg=term)
            np.testing.assert_allclose([e.low, e.high], fit.conf_int().loc[term], atol=0.2 * e.se, err_msg=term)
            assert e.p >= min(fit.pvalues[term], 0.999), term

    for s in pd.read_csv(folder / "scores.csv").itertuples():
        stars = rows.dropna(subset=["theme", "stars"]).stars
        own = rows.theme[stars.index] == s.theme
        want = [own.sum(), stars[own].mean(), stars.mean() - stars[~own].mean()]
        np.testing.assert_allclose([s.documents, s.mean, s.impact], want, atol=1e-5)


for results in Path(sys.argv[1]).iterdir():  # each is named after its --unit-field
    check(results, results.name)
