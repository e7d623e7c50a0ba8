"""Runs the rounds of a chain, and keeps checkpoints of it."""

import json
import logging
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from time import monotonic

from pyspark import RDD, Broadcast

from ._cluster import Cluster
from ._rdd import Answers, cached, checkpoint, raw, restore
from ._storage import Location

log = logging.getLogger(__package__)


@dataclass(frozen=True)
class Round:
    """What a round did and cost. The first seats the words and the last is the vote; between them are the sweeps."""

    number: int
    sweep: int
    topics: int
    seconds: float
    checkpoint_seconds: float  # on top of that
    orders_bytes: int  # broadcast
    report_bytes: int  # that reached the driver


@dataclass(frozen=True)
class State:
    """A chain between two rounds. documents and seatings are the paths of the latest checkpoints."""

    head: bytes
    orders: bytes
    documents: str
    seatings: str | None = None
    rounds: int = 0
    done: bool = False

    def encode(self) -> bytes:
        sizes = {"head": len(self.head), "orders": len(self.orders)}
        return json.dumps(asdict(self) | sizes).encode() + b"\n" + self.head + self.orders

    @staticmethod
    def decode(data: bytes) -> "State":
        line, _, rest = data.partition(b"\n")
        fields = json.loads(line)
        return State(**fields | {"head": rest[: fields["head"]], "orders": rest[fields["head"] :]})


class Journal:
    """The saved states of one chain. A state is written after the checkpoints that it names, and removed before."""

    def __init__(self, folder: Location) -> None:
        self._folder = folder

    def _rounds(self) -> list[int]:
        return sorted(int(name) for name in self._folder.names() if name.isdecimal()) if self._folder.exists() else []

    def latest(self) -> State | None:
        rounds = self._rounds()
        return State.decode((self._folder / str(rounds[-1])).read()) if rounds else None

    def save(self, state: State) -> None:
        (self._folder / str(state.rounds)).write(state.encode())
        for old in self._rounds()[:-1]:
            (self._folder / str(old)).remove()

    def remove(self) -> None:
        self._folder.remove()


class Chain:
    """The packed documents are cached once. A round replaces only their seatings."""

    def __init__(self, cluster: Cluster, journal: Journal, state: State) -> None:
        self._cluster, self._journal, self.state = cluster, journal, state
        self._documents = cached(restore(cluster.sc, state.documents))
        self._seatings = restore(cluster.sc, state.seatings) if state.seatings else None
        self._answers: Answers | None = None
        # The orders since the checkpoint, which lost work needs again. They must not even be unpersisted:
        # an executor would delete their file, and still hand its path to Python.
        self._lineage: list[Broadcast[bytes]] = []

    def shards(self) -> RDD[tuple[bytes, bytes]]:
        """Returns each shard's documents and seating."""
        if self._seatings is None:
            return self._documents.map(lambda documents: (documents, b""))
        return self._documents.zip(self._seatings)

    def run(self, checkpoint_interval: int, progress: Callable[[Round], None]) -> None:
        while not self.state.done:
            began, before = monotonic(), self.state
            reports = self._serve()
            head, orders, line = self._cluster.call("merge", before.head, *reports)
            status = json.loads(line)
            self.state = replace(before, head=head, orders=orders, rounds=before.rounds + 1, done=status["done"])
            merged = monotonic()
            if self.state.done or self.state.rounds % checkpoint_interval == 0:
                self._checkpoint()
            costs = merged - began, monotonic() - merged, len(before.orders), sum(map(len, reports))
            progress(Round(self.state.rounds, status["sweep"], status["topics"], *costs))

    def _serve(self) -> list[bytes]:
        """Runs a round's one job, and returns its reports."""
        orders = self._cluster.sc.broadcast(self.state.orders)
        self._lineage.append(orders)
        answers = Answers(self._cluster.apply("serve", self.shards(), orders))
        try:
            return raw(self._cluster.reduce("reports", answers.last)).collect()
        finally:
            if self._answers:
                self._answers.unpersist()
            self._answers, self._seatings = answers, answers.body

    def _checkpoint(self) -> None:
        assert self._seatings
        sc, old, path = self._cluster.sc, self.state.seatings, checkpoint(self._seatings)
        self.state = replace(self.state, seatings=path)
        self._journal.save(self.state)
        log.info("saved a checkpoint after round %d", self.state.rounds)
        self._seatings = restore(sc, path)
        self._forget_lineage()
        if old:
            Location(sc, old).remove()

    def _forget_lineage(self) -> None:
        if self._answers:
            self._answers.unpersist()
        for orders in self._lineage:
            orders.destroy()
        self._answers, self._lineage = None, []

    def release(self) -> None:
        """Frees the executors' memory. The checkpoints stay."""
        self._forget_lineage()
        self._documents.unpersist()

    def remove_checkpoints(self) -> None:
        self._journal.remove()
        for path in filter(None, [self.state.documents, self.state.seatings]):
            Location(self._cluster.sc, path).remove()
