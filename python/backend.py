"""Builds the wheel for pip (PEP 517), with the program that builds the released ones."""

import shutil
import subprocess
from pathlib import Path


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    root = Path(__file__).resolve().parent.parent
    if not (root / "go.mod").exists():
        raise SystemExit("hdptopics is built from a whole clone, and this is a copy of its python folder alone")
    if not shutil.which("go"):
        raise SystemExit("building hdptopics needs Go on the PATH; a wheel from a release needs none")
    command = ["go", "run", "./internal/release", "-wheel", "-o", str(Path(wheel_directory).resolve())]
    written = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    return Path(written.strip()).name
