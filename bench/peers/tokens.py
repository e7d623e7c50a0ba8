"""Turn anything that hdptopics reads into a token file, with its own tokenizer.

python bench/peers/tokens.py HDPTOPICS FOLDER PATH [flags of fit]
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path


def fitted_tokens(assignments: Path) -> list[str]:
    """A line of stems for each document that an assignments.jsonl shows as fitted."""
    with assignments.open(encoding="utf-8") as lines:
        documents = (d for d in map(json.loads, lines) if d["status"] == "ok")
        return [" ".join(w["stem"].replace(" ", "_") for w in d["words"]) + "\n" for d in documents]


def tokenize(binary: str, arguments: list[str]) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "out")
        flags = ["--sweeps", "1", "--init-topics", "1", "--no-pictures", "--no-phrases", "--assignments", "-o", str(out)]
        subprocess.run([binary, "fit", *arguments, *flags], check=True, stdout=subprocess.DEVNULL)
        return fitted_tokens(out / "assignments.jsonl")


def main() -> None:
    """Shuffles the documents, and holds out a tenth of them, or 3,000 if that is less."""
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    lines, folder = tokenize(sys.argv[1], sys.argv[3:]), Path(sys.argv[2])
    random.Random(1).shuffle(lines)
    held = min(len(lines) // 10, 3000)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "test.txt").write_text("".join(lines[:held]), encoding="utf-8")
    (folder / "train.txt").write_text("".join(lines[held:]), encoding="utf-8")


if __name__ == "__main__":
    main()
