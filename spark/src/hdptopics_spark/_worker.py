"""One request to `hdptopics worker`. cmd/hdptopics/internal/worker defines the protocol."""

import errno
import json
import os
import platform
import struct
import subprocess
import tempfile
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import chain
from typing import IO

PROTOCOL = 3

_LENGTH = struct.Struct("<I")
_END = 0xFFFFFFFF
_LONGEST = 2**31
_PIPE_BYTES = 1 << 20


class HDPError(Exception):
    """A fit or a transform cannot go on. The message says why, in the worker's words if it has any."""


def call(
    binary: str, header: Mapping[str, object], frames: Iterable[bytes] = (), threads: int | None = None
) -> Generator[bytes, None, None]:
    """Streams frames to a new worker process, and yields the frames of its answer as they come."""
    request = chain([json.dumps({"protocol": PROTOCOL, **header}).encode()], frames)
    with tempfile.TemporaryFile() as stderr, ThreadPoolExecutor(1) as feeder:
        process = _start(binary, stderr, threads)
        assert process.stdin and process.stdout
        fed = feeder.submit(_write, process.stdin, request)
        try:
            whole = yield from _read(process.stdout)
            with suppress(subprocess.TimeoutExpired):
                process.wait(timeout=None if whole else 10)
        finally:
            process.kill()
            process.stdout.close()
            process.wait()
        fed.result()  # if the input failed, that is the cause
        if process.returncode or not whole:
            stderr.seek(0)
            raise HDPError(_failure(binary, header["operation"], process.returncode, stderr.read(4000)))


def _start(binary: str, stderr: IO[bytes], threads: int | None) -> "subprocess.Popen[bytes]":
    env = {**os.environ, "GOMAXPROCS": str(threads)} if threads else None
    try:
        return subprocess.Popen(
            [binary, "worker"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=stderr, env=env
        )
    except OSError as e:
        cause = e.strerror
        if e.errno == errno.ENOEXEC:
            cause = f"it is not built for {platform.system()} on {platform.machine()} ({e.strerror})"
        raise HDPError(f"cannot run {binary} on {platform.node()}: {cause}") from e


def _widen(pipe: IO[bytes]) -> None:
    """Asks for a larger pipe, which saves a switch of process every 64 kB. Only Linux has one."""
    with suppress(ImportError, AttributeError, OSError):
        import fcntl

        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _write(pipe: IO[bytes], frames: Iterable[bytes]) -> None:
    with suppress(BrokenPipeError), pipe:  # a worker that stops early says why itself
        _widen(pipe)
        for frame in frames:
            pipe.write(_LENGTH.pack(len(frame)))
            pipe.write(frame)
            pipe.flush()
        pipe.write(_LENGTH.pack(_END))


def _read(pipe: IO[bytes]) -> Generator[bytes, None, bool]:
    """Yields frames, and returns whether they ended as an answer should."""
    _widen(pipe)
    while len(prefix := pipe.read(_LENGTH.size)) == _LENGTH.size:
        (length,) = _LENGTH.unpack(prefix)
        if length >= _LONGEST or len(frame := pipe.read(length)) < length:
            return bool(length == _END)
        yield frame
    return False


def _failure(binary: str, operation: object, status: int, stderr: bytes) -> str:
    message = " ".join(stderr.decode(errors="replace").removeprefix("hdptopics: ").split())
    if status < 0:
        message = f"killed by signal {-status}; is spark.executor.memoryOverhead too small? {message}".strip()
    elif status == 0 or not message or 'unknown command "worker"' in message:
        message = f"{binary} is not an hdptopics that has a worker (exit status {status}) {message}".strip()
    return f"the worker failed at '{operation}' on {platform.node()}: {message}"
