"""What the tests share, and needs no Spark."""

import csv
import os
import random
import subprocess
from pathlib import Path
from typing import NoReturn

import pytest

ROOT = Path(__file__).resolve().parents[2]


def missing(what: str) -> NoReturn:
    """Skips a test for want of something, or fails it in CI."""
    if os.environ.get("CI"):
        pytest.fail(f"CI must provide {what}")
    pytest.skip(f"needs {what}")


def shared(name: str) -> Path:
    path = ROOT.parent / "shared" / name
    return path if path.exists() else missing(f"../shared/{name}")


def hdptopics(*args: object) -> str:
    """Runs the local command."""
    return subprocess.check_output([os.environ["HDPTOPICS_BINARY"], *map(str, args)], text=True)


def table(path: Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as f:
        return list(csv.DictReader(f))


def token_files(folder: Path) -> Path:
    """Writes files of six topics, whose order by size, by whole path and by folder all differ."""
    rng = random.Random(1)
    for name, count in ("a/z.txt", 300), ("a b [1].txt", 1700), ("a.txt", 0), ("b.txt", 500):
        lines = []
        for _ in range(count):
            topic, length = rng.randrange(6), rng.choice([0, 5, 9, 14, 20])
            lines.append(" ".join(f"wörd{30 * topic + int(40 * rng.random() ** 2)}" for _ in range(length)))
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("".join(line + "\n" for line in lines), encoding="utf-8")
    return folder
