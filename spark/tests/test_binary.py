import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from hdptopics_spark._cluster import find_binary


def test_the_python_packages_binary_comes_before_the_path(
    binary: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    packaged = tmp_path / "hdptopics"
    packaged.touch()
    monkeypatch.setenv("PATH", str(binary.parent))
    monkeypatch.setitem(sys.modules, "hdptopics", SimpleNamespace(find_binary=lambda: str(packaged)))
    assert find_binary(None) == str(binary)  # which HDPTOPICS_BINARY names
    monkeypatch.delenv("HDPTOPICS_BINARY")
    assert find_binary(None) == str(packaged)
    monkeypatch.setitem(sys.modules, "hdptopics", None)
    assert find_binary(None) == str(binary)
