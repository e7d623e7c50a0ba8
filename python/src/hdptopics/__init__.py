"""Finds what a collection of texts is about, with DataFrames in and out."""

from ._command import HDPError, HDPWarning, find_binary
from ._model import NotFittedError, TopicModel
from ._report import Report

__all__ = ["HDPError", "HDPWarning", "NotFittedError", "Report", "TopicModel", "find_binary"]
