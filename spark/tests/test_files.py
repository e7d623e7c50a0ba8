import gzip
import json
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

import pyarrow
import pyarrow.parquet
import pytest
from pyspark.sql import SparkSession

from hdptopics_spark import HDPError
from hdptopics_spark._files import Layout, read

BOM = b"\xef\xbb\xbf"


def rows(spark: SparkSession, path: Path, layout: Layout) -> list[object]:
    """Returns each row's cause if it has one, else its text, or its id and text."""
    found = [json.loads(r.row) for r in read(spark, [str(path)], layout).table.collect()]
    return [r.get("error") or ((r["id"], r["text"]) if "id" in r else r["text"]) for r in found if "blank" not in r]


@pytest.mark.parametrize(
    ("name", "data", "layout", "want"),
    [
        ("a.txt", BOM + b"one\r\n \r\ntwo", Layout(), ["one", "two"]),
        ("100% a+b.txt.gz", gzip.compress(b"one\ntwo\n"), Layout(per="file"), ["one\ntwo\n"]),
        ("a.txt", "café\n".encode() + b"caf\xe9\n", Layout(encoding="ISO-8859-1"), ["café", "café"]),
        (
            "a.csv",
            BOM + b'n.o,Text\r\n007,"a ""b"",\r\nc\\"\r\n8,d,e\r\n',
            Layout(id_field="n.o"),
            [("007", 'a "b",\r\nc\\'), "the record does not have 2 cells"],
        ),
        ("a.csv", b"x;caf\xe9\n", Layout(None, "line", "ISO-8859-1", ";", True, "2"), ["café"]),
        ("a.csv", b'no , text \r\n1, "a, b"\n2,"c"\r\n\r\n3,d\r\n', Layout(), [("1", "a, b"), ("2", "c"), ("3", "d")]),
        ("a.csv", b"id,text\r1,a\r2,b\r", Layout(), [("1", "a"), ("2", "b")]),
        ("a.csv.gz", gzip.compress(b"id,text\r1,a\r2,b\r", mtime=0x0A0A0A0A), Layout(id_field="none"), ["a", "b"]),
        ("a.csv", b",text,x,x,\n0,a,,,\n", Layout(id_field="1"), [("0", "a")]),
        ("a.tsv", b'id\tbody\n1\t"a\tb\n\n2\n', Layout(id_field="id"), [("1", '"a\tb'), "too few cells"]),
        (
            "a.jsonl",
            b'{"id": 1234567890123456789, "post": {"t": "a\\nb"}}\n\n{"id": 2}\n{"post": {"t": "cut',
            Layout(text_field="post.t", id_field="id"),
            [("1234567890123456789", "a\nb"), "no post.t", "not a JSON object"],
        ),
        (
            "a.jsonl",
            b'{"Why? Q1.2": 7, "post.text": "a"}\n{"Why? Q1.2": "x", "post": {"text": "b"}}',
            Layout(text_field="post.text", id_field="Why? Q1.2"),
            [("7", "a"), ("x", "b")],
        ),
    ],
    ids=["text", "gzip", "bytes", "csv", "bare", "mixed ends", "mac", "mac gzip", "unnamed", "tsv", "jsonl", "flat"],
)
def test_formats(spark: SparkSession, tmp_path: Path, name: str, data: bytes, layout: Layout, want: object) -> None:
    (tmp_path / name).write_bytes(data)
    assert rows(spark, tmp_path, layout) == want


@pytest.mark.parametrize(("suffix", "pack"), [("csv", bytes), ("tsv", bytes), ("csv.gz", gzip.compress)])
def test_an_empty_file_comes_first(
    spark: SparkSession, tmp_path: Path, suffix: str, pack: Callable[[bytes], bytes]
) -> None:
    (tmp_path / f"a.{suffix}").write_bytes(pack(b""))
    (tmp_path / f"b.{suffix}").write_bytes(pack(b"text\none\n"))
    assert rows(spark, tmp_path, Layout()) == ["one"]


def test_times_and_groups(spark: SparkSession, tmp_path: Path) -> None:
    def found(pattern: str, layout: Layout) -> tuple[object, ...]:
        given = read(spark, [str(tmp_path / pattern)], layout)
        first = json.loads(given.table.collect()[0].row)
        return first.get("id"), first.get("time"), first.get("group"), list(given.groups.values())

    for name in "north.csv", "south.csv":
        (tmp_path / name).write_text("tweet_id,date,time,shop,stars,text\n7,2024-03-01,10:30,Bay,5,a\n")
    assert found("*.csv", Layout()) == ("7", ["2024-03-01", "10:30"], None, ["north", "south"])
    assert found("north.csv", Layout(time_field="none", group_field="shop,stars")) == ("7", None, ["Bay", "5"], [])
    table = pyarrow.table({"created": [datetime(2024, 3, 1, 23, 30, tzinfo=UTC)], "label": [3], "text": ["a"]})
    pyarrow.parquet.write_table(table, tmp_path / "a.parquet")
    spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo")
    try:
        assert found("a.parquet", Layout()) == (None, ["2024-03-01 23:30:00"], ["3"], [""])
    finally:
        spark.conf.unset("spark.sql.session.timeZone")


def test_parquet(spark: SparkSession, tmp_path: Path) -> None:
    pyarrow.parquet.write_table(pyarrow.table({"key": [7], "post": [{"t": "one"}]}), tmp_path / "a.parquet")
    assert rows(spark, tmp_path, Layout(text_field="post.t", id_field="key")) == [("7", "one")]


@pytest.mark.parametrize(
    ("files", "layout", "message"),
    [
        ({}, Layout(), "no file to read"),
        ({"a.csv": b"x,y\n1,2\n"}, Layout(), "say with --text-field which holds the text: x, y"),
        ({"a.csv": b"x,y\n1,2\n"}, Layout(text_field="z"), "a.csv: there is no column 'z'; the columns are x, y"),
        ({"a.csv": b""}, Layout(), "a.csv is empty"),
        ({"a.csv": b"id;text\n1;a\n"}, Layout(), "has the one column 'id;text'; give its --delimiter"),
        ({"a.tsv": b"id,text\n1,a\n"}, Layout(), "give its --delimiter"),
        ({"a.csv": b",text\n0,a\n", "b.csv": b"text,\na,0\n"}, Layout(), "b.csv has the columns text, _c1"),
        ({"a.jsonl": b'{"text": "a"}\n'}, Layout(id_field="id"), "there is no column 'id'"),
        ({"a.json": b'[\n {"text": "a"},\n {"text": "b"}\n]'}, Layout(), "a JSON object on each line"),
        ({"a.txt": "one".encode("utf-16")}, Layout(), "is UTF-16"),
        ({"a.txt.gz": gzip.compress("one".encode("utf-16"))}, Layout(), "is UTF-16"),
        ({"a.txt": b"one"}, Layout(time_field="2"), "--time-field is for tables"),
        ({"a.txt.gz": b"not packed"}, Layout(), "cannot read .*a.txt.gz"),
        ({"a.txt": b"one", "b.csv": b"two"}, Layout(), "a.txt is text and b.csv is csv"),
    ],
)
def test_refusals(spark: SparkSession, tmp_path: Path, files: dict[str, bytes], layout: Layout, message: str) -> None:
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    with pytest.raises(HDPError, match=message):
        rows(spark, tmp_path, layout)
