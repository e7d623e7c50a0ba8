"""The settings of a fit. One table gives the estimator its Params, the command its flags and the worker its options."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ._worker import HDPError

Value = bool | int | float | str | Sequence[str] | None


@dataclass(frozen=True)
class Setting:
    name: str  # for the sampler and the text, the Go field's
    kind: type
    reader: Literal["sampler", "text", "spark"]
    help: str
    default: Value = None  # None: chosen from the data

    @property
    def flag(self) -> str:
        return "--" + re.sub("[A-Z]", lambda capital: "-" + capital[0].lower(), self.name)


_BASES = ["learned", "flat"]  # in the order of crf.Base
_CHOICES = {
    "base": _BASES,
    "dateOrder": ["dmy", "mdy"],
    "period": ["hour", "day", "week", "month", "quarter", "year", "decade"],
}

SETTINGS = [
    Setting("topics", int, "sampler", "give this many topics (default: the data decide)"),
    Setting("themes", int, "spark", "group the topics into this many themes (default: the data decide)"),
    Setting("sweeps", int, "sampler", "make exactly this many sweeps (default: until the chain has settled)"),
    Setting("seed", int, "sampler", "start the random numbers from this", 1),
    Setting("eta", float, "sampler", "smaller gives more, narrower topics (default: by document length)"),
    Setting("alpha", float, "sampler", "hold the mixing of topics in a document at this (default: learned)"),
    Setting("gamma", float, "sampler", "hold the readiness to open a topic at this (default: learned)"),
    Setting("base", str, "sampler", "the prior on words: learned or flat", _BASES[0]),
    Setting("initTopics", int, "sampler", "start from this many topics (default: plenty)"),
    Setting("shards", int, "sampler", "sweep this many shards side by side (default: by corpus size)"),
    Setting("language", str, "text", "such as german or en,de; or none (default: detect)"),
    Setting("stopWords", list, "text", "also drop these words"),
    Setting("keepMentions", bool, "text", "treat @names as words"),
    Setting("keepEmoji", bool, "text", "treat emoji as words"),
    Setting("keepDuplicates", bool, "text", "count every retweet and copy"),
    Setting("noStems", bool, "text", "keep the forms of a word apart"),
    Setting("noPhrases", bool, "text", "never join two words into one term"),
    Setting("minDocs", int, "text", "drop words that are in fewer documents (default: by corpus size)"),
    Setting("maxShare", float, "text", "drop words that are in a larger share of the documents (default: mostly 0.5)"),
    Setting("dateOrder", str, "spark", "read 01/02/2024 as dmy or mdy (default: as other dates show)"),
    Setting(
        "period", str, "spark", "tally by the hour, day, week, month, quarter, year or decade (default: by the span)"
    ),
    Setting("partBytes", int, "spark", "tokenize, and look for copies, in parts of this size", 32 << 20),
    Setting("partitions", int, "spark", "tasks in a round; never changes a result (default: the cluster's cores)"),
    Setting("checkpointInterval", int, "spark", "rounds between checkpoints", 10),
    Setting("binary", str, "spark", "the hdptopics binary (default: $HDPTOPICS_BINARY, else on PATH)"),
    Setting("executorBinary", str, "spark", "the binary to ship, if the executors have another system or processor"),
]

LOCAL_ONLY = {
    "embed": "Spark cannot use embeddings; fit a sample with the local command, and transform with that model",
    "seeds": "Spark takes no seeds; fit a sample with the local command, and transform with that model",
    "vectors": "Spark cannot use vectors; fit a sample with the local command",
    "chains": "Spark runs one chain; fit a sample with the local command to compare several",
    "sampler": "Spark has only the marginal sampler",
    "assignments": "Spark keeps no word's topic; documents.parquet has each document's counts",
    "threads": "Spark's own settings give the cores; see also --shards and --partitions",
    "checkpoint-every": "Spark counts rounds; give --checkpoint-interval",
    "where": "Spark filters no files; filter a DataFrame, and fit that with HDP",
    "join": "Spark writes no joined.csv; join documents.parquet to your table by id",
    "by": "Spark compares themes by one group alone; give --group-field",
    "unit-field": "on Spark each document is a sample of its own; fit with the local command",
    "name-fields": "Spark takes no columns from the names of files; add them to a DataFrame, and fit that with HDP",
    "no-passages": "Spark never cuts a document into passages; leave this flag out",
    "strict": "Spark goes on past unreadable records; documents.parquet has each one's status",
}

_MOST_PART_BYTES = 1 << 30


def complete(given: Mapping[str, Value]) -> dict[str, Any]:
    """Returns every setting, with its default where none was given. The worker checks the finer limits."""
    values: dict[str, Any] = {}
    for s in SETTINGS:
        value = values[s.name] = s.default if given.get(s.name) is None else given[s.name]
        least = 0 if s.name == "seed" else math.ulp(0)
        if s.kind in (int, float) and isinstance(value, int | float) and not least <= value < 2**64:
            raise HDPError(f"{s.name} is {value}; it must be a finite number {'above' if least else 'from'} 0")
    for name, choices in _CHOICES.items():
        if values[name] not in (*choices, None):
            raise HDPError(f"{name} is {values[name]!r}; it must be {' or '.join(choices)}")
    if values["partBytes"] > _MOST_PART_BYTES:
        raise HDPError(f"partBytes is {values['partBytes']}; it can be at most {_MOST_PART_BYTES}")
    return values


def worker_options(values: Mapping[str, Any]) -> dict[str, object]:
    coded = {**values, "base": _BASES.index(values["base"])}
    groups = {r: {s.name: coded[s.name] for s in SETTINGS if s.reader == r} for r in ("sampler", "text")}
    return {**groups, **{name: values[name] for name in ("themes", "dateOrder", "period")}}
