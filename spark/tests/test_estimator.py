import json
from collections import Counter
from datetime import date
from pathlib import Path

import pyarrow.parquet
import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from support import ROOT, hdptopics, table, token_files

from hdptopics_spark import HDP, HDPError, HDPModel
from hdptopics_spark._storage import Location

TEXTS = [
    "The river flooded the bridge",
    "Rain and floods close the river bridge",
    "A late goal wins the cup final",
    "Fans cheer the goal in the final",
    'The "river" floods\nthe bridge\u2028again',
    "the of and",
    None,
]


def test_fit_transform_and_save_in_a_pipeline(spark: SparkSession, tmp_path: Path) -> None:
    rows = [(10**18 + i, (text,), [i]) for i, text in enumerate([*TEXTS, TEXTS[0]])]
    posts = spark.createDataFrame(rows, "id long, post struct<body:string>, other array<int>")
    hdp = HDP(inputCol="post.body", idCol="id", sweeps=4, minDocs=1, documentsPath=str(tmp_path / "documents"))
    Pipeline(stages=[hdp]).fit(posts).save(str(tmp_path / "saved"))

    documents = spark.read.parquet(str(tmp_path / "documents")).orderBy("id").collect()
    assert [d.id for d in documents] == [str(row[0]) for row in rows]
    assert [d.status for d in documents[-3:]] == ["empty", "empty", "duplicate"]
    assert documents[-1].topics == documents[0].topics

    model = PipelineModel.load(str(tmp_path / "saved")).stages[0]
    assert isinstance(model, HDPModel)
    assert sum(topic["tokens"] for topic in model.describeTopics()) == sum(d.tokens for d in documents[:-1])
    themes = model.describeThemes()
    assert [t["documents"] for t in themes] == [sum(d.theme == t["id"] for d in documents[:-1]) for t in themes]
    found = model.transform(posts)
    assert model.transform(posts.withColumnRenamed("other", "theme")).columns.count("theme") == 1
    assert found.columns == [*posts.columns, "topic", "share", "topics", "theme"]
    (tmp_path / "new.jsonl").write_text("".join(json.dumps({"text": text}) + "\n" for text in TEXTS[:-1]))
    (folder,) = (tmp_path / "saved" / "stages").iterdir()
    local = [json.loads(line) for line in hdptopics("infer", folder, tmp_path / "new.jsonl").splitlines()]
    got = found.collect()
    assert [tuple(r[:3]) for r in got] == rows
    assert [(r.topic, r.theme) for r in got[:6]] == [(d.get("topic"), d.get("theme")) for d in local]
    assert got[0].topic and (got[6].topic, got[6].share, got[6].topics) == (None, None, [])
    with pytest.raises(HDPError, match="already a column 'share'"):
        model.transform(found)


def test_times_groups_and_repeated_ids(spark: SparkSession, tmp_path: Path) -> None:
    rows = [(i // 2, date(2024, 3, 1 + i % 3), "ab"[i % 2], text) for i, text in enumerate(TEXTS[:4])]
    posts = spark.createDataFrame(rows, "id int, day date, shop string, text string")
    columns = {"idCol": "id", "timeCol": "day", "groupCol": "shop", "documentsPath": str(tmp_path / "documents")}
    HDP(sweeps=2, minDocs=1, partBytes=200, **columns).fit(posts).save(str(tmp_path / "saved"))

    documents = pyarrow.parquet.read_table(tmp_path / "documents").to_pylist()
    assert [d["id"] for d in documents] == ["0", "0#2", "1", "1#2"]
    assert (documents[1]["group"], documents[1]["time"]) == ("b", "2024-03-02T00:00:00Z")
    for file, heading, want in ("time", "period", [2, 1, 1]), ("group", "group", [2, 2]):
        counts = Counter[str]()
        for line in table(tmp_path / "saved" / f"themes_by_{file}.csv"):
            counts[line[heading]] += int(line["documents"])
        assert list(counts.values()) == want


def test_arrays_of_terms_give_the_local_fit(
    spark: SparkSession, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(Location, "local", None)  # save as to a file system that the binary cannot reach
    file = token_files(tmp_path / "in") / "b.txt"
    terms = spark.read.text(str(file)).select(F.split("value", " ").alias("terms"))
    HDP(inputCol="terms", sweeps=2, shards=2, base="flat", eta=0.5, themes=3).fit(terms).save(str(tmp_path / "spark"))
    flags = "--format tokens --no-split-merge --no-pictures --sweeps 2 --shards 2 --base flat --eta 0.5 --themes 3"
    hdptopics("fit", file, "-o", tmp_path / "local", *flags.split())
    ours, local = ((tmp_path / name / "topic_words.csv").read_bytes() for name in ("spark", "local"))
    assert ours == local
    themes = (HDPModel.load(str(tmp_path / name)).describeThemes() for name in ("spark", "local"))
    on_spark, locally = ([(t["topics"], t["documents"]) for t in found] for found in themes)
    assert on_spark == locally and len(locally) == 3
    assert HDPModel.load(str(tmp_path / "local")).describeTopics()[0]["id"] == 1


def test_transform_keeps_columns_of_any_name(spark: SparkSession, tmp_path: Path) -> None:
    hdptopics("fit", ROOT / "corpora" / "posts", "-o", tmp_path, "--sweeps", 5, "--no-pictures")
    names = ["user.name", "a`b", "id", "id", "post.text"]
    posts = spark.sql("select 'ann', 1, 2, 3, 'the ferry strike'").toDF(*names)
    model = HDPModel.load(str(tmp_path))
    found = model.copy({model.getParam("inputCol"): "post.text", model.getParam("topicCol"): "a.b"}).transform(posts)
    assert found.columns == [*names, "a.b", "share", "topics", "theme"]
    (got,) = found.collect()
    assert tuple(got[:5]) == ("ann", 1, 2, 3, "the ferry strike") and got[5] > 0
    with pytest.raises(HDPError, match="2 columns are named 'id'"):
        HDP(inputCol="id").fit(posts)
