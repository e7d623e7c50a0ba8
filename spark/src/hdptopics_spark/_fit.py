"""A fit from end to end: rows → parts → lexicon → bags → shards → rounds → model and results."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyspark import RDD, Broadcast, SparkContext
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from ._chain import Chain, Journal, Round, State, log
from ._cluster import FAN_IN, Cluster, addressed, gather, plain_errors
from ._parts import Rows, cut
from ._rdd import Address, Answers, checkpoint, join, raw, restore, route
from ._settings import Value, complete, worker_options
from ._storage import Location
from ._worker import HDPError

TOPICS_TYPE = "array<struct<topic:int,count:int>>"
_RESULT = "id:string,source:string,status:string,tokens:int,topic:int,share:double,text:string"
_RESULT += f",topics:{TOPICS_TYPE},theme:int,theme_name:string,topic_name:string,group:string,time:string"

_PARTITION_TOKENS = 64_000_000  # under 400 MB of cache


@dataclass(frozen=True)
class Fitted:
    model: bytes  # model.hdp
    documents: DataFrame  # computed when used, which must be within the fit's block


def log_round(r: Round) -> None:
    log.info("round %d, sweep %d: %d topics, %.1f s", r.number, r.sweep, r.topics, r.seconds)


@contextmanager
def fit(
    rows: Rows,
    given: Mapping[str, Value],
    progress: Callable[[Round], None] = log_round,
    name: Callable[[bytes], bytes] | None = None,
) -> Iterator[Fitted]:
    """Fits, and gives the results to a block. The checkpoints are removed only if that succeeds too.

    name returns a model with names.
    """
    spark, settings = rows.table.sparkSession, complete(given)
    with plain_errors(), ExitStack() as cleanup:
        job = _Job(spark.sparkContext, settings, rows.notes, cleanup)
        parts = job.store(rows)
        lexicon, summary = job.choose_lexicon(parts)
        bags = Answers(job.cluster.apply("bag", parts, job.share(lexicon)))
        cleanup.callback(bags.unpersist)
        plan, chain = job.open_chain(lexicon, bags)
        chain.run(settings["checkpointInterval"], progress)

        shared = job.share(plan)
        outcomes = job.cluster.apply("outcome", chain.shards(), shared, job.share(chain.state.orders))
        seated = parts.zip(bags.body).zip(join(addressed(outcomes), parts.getNumPartitions()))
        fitted = seated.zip(job.changed_ids(parts, rows.has_ids))
        surveys = job.cluster.apply("survey", fitted, shared, job.share(chain.state.head))
        found = job.cluster.reduce("surveys", surveys).collect()
        plan, draft = job.cluster.call("model", plan, chain.state.head, lexicon, summary, *found)
        _warn(plan)
        shared = job.share(plan)
        totals = job.cluster.reduce("totals", job.cluster.apply("total", fitted, shared, job.share(draft)))
        (model,) = job.cluster.call("complete", plan, draft, *totals.collect())
        model = name(model) if name else model

        arrays = job.cluster.apply("documents", fitted, shared, job.share(model))
        results = F.inline(F.from_json("array", f"array<struct<{_RESULT}>>"))
        table = spark.createDataFrame(arrays.map(lambda array: (array.decode(),)), "array string")
        yield Fitted(model, table.select(results))
        chain.remove_checkpoints()


class _Job:
    """The steps around the rounds. What they cache, share or store is undone by cleanup."""

    def __init__(self, sc: SparkContext, settings: Mapping[str, Any], notes: Sequence[str], cleanup: ExitStack) -> None:
        self.sc, self.settings, self.cleanup = sc, settings, cleanup
        self.checkpoints = _checkpoint_folder(sc)
        options = worker_options(settings) | {"notes": notes}
        self.cluster = Cluster(sc, settings["binary"], settings["executorBinary"], options)

    def share(self, frame: bytes) -> Broadcast[bytes]:
        shared = self.sc.broadcast(frame)
        self.cleanup.callback(shared.destroy)
        return shared

    def store(self, rows: Rows) -> RDD[bytes]:
        with cut(rows, self.settings["partBytes"]) as parts:
            path = checkpoint(parts)
        self.cleanup.callback(Location(self.sc, path).remove)
        return restore(self.sc, path)

    def changed_ids(self, parts: RDD[bytes], has_ids: bool) -> RDD[bytes]:
        """Returns a frame for each part, with new ids for the rows whose own an earlier row has."""
        count = parts.getNumPartitions()
        if not has_ids:
            return raw(self.sc.parallelize([b""] * count, count))
        buckets = -(-count // FAN_IN)
        ids = join(addressed(self.cluster.apply("ids", parts, self.share(b"%d" % buckets))), buckets)
        return join(addressed(self.cluster.apply("rename", ids)), count)

    def choose_lexicon(self, parts: RDD[bytes]) -> list[bytes]:
        """Leaves even the last sum to an executor, as a census has every rare word."""
        censuses = self.cluster.reduce("censuses", self.cluster.apply("count", parts))
        return self.cluster.apply("lexicon", gather(censuses)).collect()

    def open_chain(self, lexicon: bytes, bags: Answers) -> tuple[bytes, Chain]:
        """Returns the plan, and the chain at its latest checkpoint or else at its start."""
        tallies = bags.last.collect()
        plan, head, orders, line = self.cluster.call("start", lexicon, *tallies)
        status = json.loads(line)
        log.info("read %d tokens into %d shards", status["tokens"], status["shards"])
        _warn(plan)

        # Only the same binary, options and bags find this journal, so to resume never changes a result.
        name = hashlib.sha256(b"".join([self.cluster.remote.file.encode(), head, lexicon, *tallies])).hexdigest()
        journal = Journal(self.checkpoints / f"hdptopics-{name[:24]}")
        if state := journal.latest():
            log.info("resuming after round %d", state.rounds)
        else:
            state = State(head, orders, checkpoint(self._pack(plan, bags.body, status["shards"], status["tokens"])))
            journal.save(state)
        chain = Chain(self.cluster, journal, state)
        self.cleanup.callback(chain.release)
        return plan, chain

    def _pack(self, plan: bytes, ledgers: RDD[bytes], shards: int, tokens: int) -> RDD[bytes]:
        """Gives each partition a run of shards, since a task costs far more to start than a shard."""
        cores = self.sc.defaultParallelism
        partitions = min(self.settings["partitions"] or cores * -(-tokens // (cores * _PARTITION_TOKENS)), shards)
        remote, shared = self.cluster.remote, self.share(plan)

        def partition_of(shard: int) -> int:
            return int(shard * partitions // shards)

        def pack(index: int, items: Iterable[tuple[Address, bytes]]) -> Iterator[bytes]:
            pieces = defaultdict(list)
            for (shard, _), piece in items:
                pieces[shard].append(piece)
            for shard in range(shards):
                if partition_of(shard) == index:
                    yield from remote.call("pack", [shared.value, *pieces.pop(shard, [])], shard)

        dealt = addressed(self.cluster.apply("deal", ledgers, shared))
        return route(dealt, partitions, partition_of).mapPartitionsWithIndex(pack)


def _warn(plan: bytes) -> None:
    for warning in json.loads(plan).get("warnings", []):
        log.warning("warning: %s", warning)


def _checkpoint_folder(sc: SparkContext) -> Location:
    """Returns the folder that the user named. Spark adds a level to it for each driver."""
    if sc.getCheckpointDir() is None:
        if not str(sc.master).startswith("local"):
            raise HDPError("call SparkContext.setCheckpointDir first, with a folder that every executor can reach")
        sc.setCheckpointDir(Path(sc._temp_dir, "checkpoints").as_uri())
    return Location(sc, str(sc.getCheckpointDir())).parent
