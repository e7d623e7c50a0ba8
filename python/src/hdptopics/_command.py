"""Finds and runs the binary, and turns what it prints into progress, warnings and errors."""

import csv
import functools
import importlib.metadata
import inspect
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path


class HDPError(ValueError):
    """The command failed. The message is its own."""


class HDPWarning(UserWarning):
    """A warning from the command."""


def find_binary() -> str:
    """Return $HDPTOPICS_BINARY, or else the binary that came with this package, or else the one on the PATH."""
    name = "hdptopics.exe" if os.name == "nt" else "hdptopics"
    places = [str(Path(__file__).parent.parent / "bin" / name), name]  # the first is pip's with --target
    with suppress(importlib.metadata.PackageNotFoundError):
        places[1:1] = [str(file.locate()) for file in importlib.metadata.files("hdptopics") or [] if file.name == name]
    given = os.environ.get("HDPTOPICS_BINARY")
    for place in [given] if given else places:
        if found := shutil.which(place):
            return os.path.abspath(found)
    raise HDPError(f"cannot find the binary {given or name}; install the package again, or set HDPTOPICS_BINARY")


@functools.cache
def known_flags(binary: str, command: str) -> frozenset[str]:
    usage = subprocess.run([binary, command, "--help"], check=True, capture_output=True, encoding="utf-8").stdout
    return frozenset(re.findall(r"^ +(?:-\w, )?--([\w-]+)", usage, re.MULTILINE))


def arguments(flags: Mapping[str, object]) -> Iterator[str]:
    """Spell flags for the command line. None and False leave one out, and a list is joined by commas."""
    for name, value in flags.items():
        if value is True:
            yield f"--{name}"
        elif isinstance(value, Iterable) and not isinstance(value, str):
            line = io.StringIO()
            csv.writer(line, lineterminator="").writerow(value)
            yield f"--{name}={line.getvalue()}"
        elif value is not None and value is not False:
            yield f"--{name}={value}"


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="hdptopics-") as folder:
        yield Path(folder)


def warn(message: str) -> None:
    """Warn at the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, HDPWarning, stacklevel=level)


class ProgressLine:
    """One line on standard error, which changes at most once a second. So short work shows nothing."""

    def __init__(self, wanted: bool) -> None:
        self.wanted, self.shown, self.width = wanted, time.monotonic(), 0

    def show(self, text: str) -> None:
        if self.wanted and time.monotonic() - self.shown >= 1:
            print("\r" + text.ljust(self.width), end="", file=sys.stderr, flush=True)
            self.shown, self.width = time.monotonic(), len(text)

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width, end="\r", file=sys.stderr, flush=True)


def run(scratch: Path, *words: str | Path, flags: Mapping[str, object], progress: bool) -> list[str]:
    """Run a command whose temporary files go to scratch, and return its warnings."""
    child = subprocess.Popen(
        [find_binary(), *words, *arguments(flags)],
        env=os.environ | {"HDPTOPICS_PROGRESS": "lines", "TMPDIR": str(scratch), "TMP": str(scratch)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    )
    line_shown, warned, said = ProgressLine(progress), [], []
    with child:
        try:
            for line in child.stderr or ():
                line = line.rstrip().replace(f"{scratch}{os.sep}", "")
                kind, _, message = line.partition(": ")
                if kind == "progress":
                    line_shown.show(message)
                elif kind == "warning":
                    warned.append(message)
                else:
                    said.append(message if kind == "hdptopics" else line)
        except BaseException:
            stop(child)
            raise
        finally:
            line_shown.clear()
    if child.returncode:
        for message in warned:
            warn(message)
        raise HDPError("\n".join(said) or f"hdptopics ended with status {child.returncode}")
    return warned


def stop(child: subprocess.Popen[str]) -> None:
    """Give the command a moment to end in good order, and then end it."""
    try:
        child.terminate()
        with suppress(subprocess.TimeoutExpired):
            child.wait(2)
    finally:
        child.kill()
        child.wait()
