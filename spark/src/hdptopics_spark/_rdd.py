"""RDDs of frames. A round's cost lies in copying bytes, so frames are never pickled, and are sorted in the JVM.

Every use of PySpark's private RDD names is in this file.
"""

import struct
from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter
from typing import Any

from pyspark import RDD, SparkContext, StorageLevel
from pyspark.serializers import NoOpSerializer

# As objects: a serialized cache would copy each frame at every read.
_CACHED = StorageLevel.MEMORY_AND_DISK_DESER

# Py4J passes a number as a Java long, which these keys are, only if it needs one.
_BODY, _LAST = 1 << 32, 1 << 33


def _wrap(sc: SparkContext, jrdd: Any) -> RDD[bytes]:
    return RDD(jrdd, sc, NoOpSerializer())


def raw(frames: RDD[bytes]) -> RDD[bytes]:
    """Returns frames as the JVM's own byte arrays. Two such RDDs are zipped without Python."""
    return _wrap(frames.context, frames._reserialize(NoOpSerializer())._jrdd)


def cached(frames: RDD[bytes]) -> RDD[bytes]:
    return raw(frames).persist(_CACHED)


def checkpoint(frames: RDD[bytes]) -> str:
    """Writes frames into the context's checkpoint folder, and returns their path."""
    sc, rdd = frames.context, raw(frames)._jrdd.rdd()
    # RDD.checkpoint calls this too, but under cleanCheckpoints has the files deleted once the RDD is dropped.
    writer = getattr(sc._jvm, "org.apache.spark.rdd.ReliableCheckpointRDD")
    path = f"{sc.getCheckpointDir()}/rdd-{rdd.id()}"
    writer.writeRDDToCheckpointDirectory(rdd, path, -1, rdd.elementClassTag())
    return path


def restore(sc: SparkContext, path: str) -> RDD[bytes]:
    """Reads a checkpoint, also one of an earlier driver. It has the same partitions, and no lineage."""
    # The idle map hides where the files lie, which a zip would otherwise prefer to where its frames are cached.
    return _wrap(sc, sc._jsc.checkpointFile(path).zipWithUniqueId().keys())


class Answers:
    """Caches an answer in each partition, and gives its last frame apart from the body before it."""

    def __init__(self, frames: RDD[bytes]) -> None:
        sc = frames.context
        assert sc._jvm
        self._pairs = sc._jvm.PairwiseRDD(raw(frames.mapPartitions(_keyed))._jrdd.rdd()).asJavaPairRDD()
        self._pairs.persist(sc._getJavaStorageLevel(_CACHED))
        self.body = _wrap(sc, self._pairs.filterByRange(_BODY, _BODY).values())
        self.last = _wrap(sc, self._pairs.filterByRange(_LAST, _LAST).values())

    def unpersist(self) -> None:
        self._pairs.unpersist(False)


def _keyed(frames: Iterable[bytes]) -> Iterator[bytes]:
    rest = iter(frames)
    held = next(rest)
    for frame in rest:
        yield from (struct.pack("!q", _BODY), held)
        held = frame
    yield from (struct.pack("!q", _LAST), held)


Address = tuple[int, int]
"""Where a frame goes, and its place among those that go there."""


def route(
    frames: RDD[tuple[Address, bytes]], partitions: int, partition_of: Callable[[int], int] = int
) -> RDD[tuple[Address, bytes]]:
    """Shuffles frames, and puts each partition in the order of their addresses."""
    moved = frames.partitionBy(partitions, lambda address: partition_of(address[0]))
    return moved.mapPartitions(lambda items: sorted(items, key=itemgetter(0)))


def join(frames: RDD[tuple[Address, bytes]], partitions: int) -> RDD[bytes]:
    """Returns one frame in each partition: all those addressed to it, end to end."""
    return raw(route(frames, partitions).values().mapPartitions(lambda pieces: [b"".join(pieces)]))
