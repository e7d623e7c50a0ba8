"""Feed exports, unchanged, to the tools they are for, and compare with our own files.

Usage: accept.py FOLDER_WITH_EVERY_FORMAT FOLDER_WITH_PYLDAVIS...
"""

import csv
import json
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path
from typing import Any

LONG_ID = "1221739807711232001"


def load(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def check_wordcloud(folder: Path) -> None:
    for topic in load(folder / "topics.json")["topics"]:
        counts = load(folder / "wordcloud" / f"topic-{topic['id']}.json")
        cloud = import_module("wordcloud").WordCloud(random_state=1)
        drawn = [word for (word, _), *_ in cloud.generate_from_frequencies(counts).layout_]
        assert counts == {w["word"]: w["count"] for w in topic["words"]}
        assert counts[drawn[0]] == topic["words"][0]["count"]


def check_pyldavis(folder: Path) -> None:
    topics = load(folder / "topics.json")["topics"]
    prepared = import_module("pyLDAvis").prepare(**load(folder / "pyldavis.json"), n_jobs=1)
    assert prepared.topic_order == [t["id"] for t in topics], "the topics were renumbered"
    for percent, topic in zip(prepared.topic_coordinates.Freq, topics, strict=True):
        assert abs(percent / 100 - topic["share"]) < 1e-4
    assert "NaN" not in prepared.to_json()


def check_gensim(folder: Path) -> None:
    corpora = import_module("gensim.corpora")
    ldac = corpora.BleiCorpus(str(folder / "corpus.ldac"))
    bags = list(ldac)
    assert bags == list(corpora.MmCorpus(str(folder / "corpus.mm")))

    documents = table(folder / "documents.csv")
    assert [sum(n for _, n in bag) for bag in bags] == [int(d["tokens"]) for d in documents]
    uses: Counter[str] = Counter()
    for bag, document in zip(bags, documents, strict=True):
        if document["status"] == "ok":
            uses.update({ldac.id2word[word]: n for word, n in bag})
    for row in table(folder / "topic_words.csv"):
        uses[row["word"].removeprefix("'")] -= int(row["count"])
    assert not any(uses.values()), uses

    ids = (folder / "corpus.mm.ids").read_text(encoding="utf-8").splitlines()
    assert len(ids) == len(documents) and ids[0] == LONG_ID


def check_xlsx(folder: Path) -> None:
    book = import_module("openpyxl").load_workbook(folder / "topics.xlsx")
    assert book.sheetnames[:6] == ["Topics", "Words", "Documents", "Over time", "By group", "Themes"]
    assert book["Documents"].max_row == 1 + len(table(folder / "documents.csv"))
    first_id = book["Documents"]["A2"]
    assert (first_id.value, first_id.data_type, first_id.number_format) == (LONG_ID, "s", "@")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "=cmd()" in [cell.value for cell in cells]
    assert not [cell for cell in cells if cell.data_type == "f"], "a formula"


if __name__ == "__main__":
    folders = [Path(name) for name in sys.argv[1:]]
    check_wordcloud(folders[0])
    check_gensim(folders[0])
    check_xlsx(folders[0])
    for each in folders:
        check_pyldavis(each)
