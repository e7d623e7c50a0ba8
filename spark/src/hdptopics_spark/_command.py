"""The command that spark-submit runs."""

import argparse
import logging
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import fields
from functools import partial
from pathlib import Path

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from ._chain import log
from ._cluster import find_binary
from ._files import FORMATS, Layout, read
from ._fit import fit
from ._output import ask_names, check_results, write_results
from ._settings import LOCAL_ONLY, SETTINGS, complete
from ._storage import Location
from ._worker import HDPError

_CHECKPOINTS = "_checkpoints"  # Spark's readers pass over such a name


def parser() -> argparse.ArgumentParser:
    p = argparse.ArgumentParser(
        prog="hdptopics-spark.py",
        description="Finds the topics of some files on Spark. The same command resumes a run that was killed.",
        epilog="example: spark-submit --master yarn hdptopics-spark.py hdfs:///posts -o hdfs:///topics",
        allow_abbrev=False,
    )
    p.add_argument("paths", nargs="+", metavar="PATH", help="a file or a folder")
    p.add_argument("-o", "--output", default="out", metavar="DIR", help="write the results here (default: out)")
    p.add_argument("--checkpoint-dir", metavar="DIR", help=f"keep checkpoints here (default: DIR/{_CHECKPOINTS})")
    p.add_argument("--no-pictures", action="store_true", help="write no report and no word clouds")
    p.add_argument("--namer", metavar="MODEL", help="ask this language model, at $OPENAI_BASE_URL, for names")
    p.add_argument("--font", metavar="FILE", help="draw PNG clouds with this font, a file on the driver")
    p.add_argument("--format", choices=FORMATS, help="read every file as this (default: by the end of its name)")
    p.add_argument("--per", choices=["line", "file"], default="line", help="what a document of a text file is")
    p.add_argument("--encoding", metavar="NAME", help="of a CSV file, or of the lines of others that are not UTF-8")
    p.add_argument("--delimiter", metavar="CHAR", type=lambda s: s.replace("\\t", "\t"), help="between cells")
    p.add_argument("--no-header", action="store_true", help="the first row is a document too")
    p.add_argument("--text-field", metavar="FIELD", help="a column's name or number, or a JSON path")
    p.add_argument("--id-field", metavar="FIELD", help="take ids from this, or none (default: detect)")
    p.add_argument("--time-field", metavar="FIELD", help="take times from this, or none (default: detect)")
    p.add_argument("--group-field", metavar="FIELD", help="take groups from this, or none (default: detect)")
    p.add_argument("--exclude", action="append", default=[], metavar="DIR", help="pass over this folder")
    p.add_argument("--stop-words-file", metavar="FILE", help="also drop the words in this file on the driver")
    p.add_argument("--resume", action="store_true", help="changes nothing: a run always goes on from a checkpoint")
    p.add_argument("--no-split-merge", action="store_true", help="changes nothing: Spark makes no such moves")
    for s in SETTINGS:
        if s.kind is bool:
            p.add_argument(s.flag, dest=s.name, action="store_true", help=s.help)
        elif s.kind is list:
            p.add_argument(s.flag, dest=s.name, action="extend", type=_words, metavar="A,B", help=s.help)
        else:
            metavar = {int: "N", float: "X", str: "NAME"}[s.kind]
            default = "" if s.default is None else f" (default: {s.default})"
            p.add_argument(s.flag, dest=s.name, type=s.kind, metavar=metavar, help=s.help + default)
    return p


def _refuse(unknown: Sequence[str], binary: str | None) -> None:
    """Says why a flag of the local command is not Spark's."""
    for flag in (word.partition("=")[0] for word in unknown if word.startswith("--")):
        if reason := LOCAL_ONLY.get(flag[2:]):
            raise HDPError(f"{flag}: {reason}")
        if flag in _local_help(binary).split():
            raise HDPError(f"{flag}: Spark cannot do this; only the local command, hdptopics fit, has it")
    if unknown:
        raise HDPError(f"unrecognized arguments: {' '.join(unknown)}")


def _local_help(binary: str | None) -> str:
    try:
        return subprocess.run([find_binary(binary), "fit", "--help"], capture_output=True, encoding="utf-8").stdout
    except (HDPError, OSError):
        return ""


def _read_words(path: str) -> list[str]:
    try:
        return [word.strip() for line in Path(path).read_text("utf-8-sig").splitlines() for word in _words(line)]
    except (OSError, UnicodeError) as e:
        raise HDPError(f"--stop-words-file {path}: {e}") from e


def _words(text: str) -> list[str]:
    return text.split(",")


def _without_stack(error: Exception) -> str:
    """Spark has logged the stack traces already."""
    lines = [line for line in str(error).splitlines() if line.strip() and not line[0].isspace()]
    return " ".join(dict.fromkeys(lines))


def main(argv: Sequence[str] | None = None) -> int:
    usage = parser()
    args, unknown = usage.parse_known_args(argv)
    try:
        _refuse(unknown, args.binary)
        if args.stop_words_file:
            args.stopWords = (args.stopWords or []) + _read_words(args.stop_words_file)
        complete(vars(args))
    except HDPError as e:
        usage.error(str(e))
    try:
        args.binary = find_binary(args.binary)
        log.addHandler(logging.StreamHandler())
        log.setLevel(logging.INFO)
        with SparkSession.builder.appName("hdptopics").getOrCreate() as spark:
            spark.sparkContext.setLogLevel(spark.conf.get("spark.log.level", None) or "WARN")
            run(spark, args)
    except (HDPError, PySparkException, Py4JJavaError) as e:
        print(f"hdptopics: {_without_stack(e)}", file=sys.stderr)
        return 1
    print(f"The results are in {args.output}.")
    return 0


def run(spark: SparkSession, args: argparse.Namespace) -> None:
    sc = spark.sparkContext
    if args.encoding:
        spark.conf.set("spark.sql.legacy.javaCharsets", True)  # every encoding that Java knows
        spark.conf.set("spark.sql.legacy.codingErrorAction", True)  # a stray byte is replaced, and counted
    output = Location(sc, args.output)
    own = output / _CHECKPOINTS / "hdptopics"  # the user's other jobs may keep checkpoints beside it
    checkpoints = Location(sc, args.checkpoint_dir) if args.checkpoint_dir else own
    binary = find_binary(args.binary)
    flags = ["--no-pictures"] * args.no_pictures + [f"--font={args.font}"] * bool(args.font)
    layout = Layout(**{f.name: getattr(args, f.name) for f in fields(Layout)})
    rows = read(spark, args.paths, layout, [output, checkpoints, *(Location(sc, d) for d in args.exclude)], binary)
    for note in rows.notes:
        log.info("%s", note)
    check_results(binary, output, *flags, inputs=rows.files)
    name = partial(ask_names, binary, args.namer, output) if args.namer else None
    if name:
        name(b"")
    checkpoints.make_folder()
    sc.setCheckpointDir(str(checkpoints))
    with fit(rows, vars(args), name=name) as fitted:
        write_results(binary, fitted.model, output, *flags, documents=fitted.documents)
    if args.checkpoint_dir:
        Location(sc, str(sc.getCheckpointDir())).remove()
    else:
        own.remove()
        own.parent.remove_if_empty()
