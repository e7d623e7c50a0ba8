"""Reads files with Spark's own readers, in the order in which a local fit takes them."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import unquote

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F

from ._parts import Rows, column, content, plain_uri, row
from ._storage import Location
from ._worker import HDPError

FORMATS = ["text", "tokens", "csv", "tsv", "jsonl", "parquet"]

_SUFFIXES = {"csv": "csv", "tsv": "tsv", "jsonl": "jsonl", "ndjson": "jsonl", "json": "jsonl", "parquet": "parquet"}
_TEXT_NAMES = ["full_text", "text", "body", "content", "message", "tweet"]
_SAMPLE = 1000  # lines of JSON that a field is looked for in
_OPENING = 4096  # bytes of a file that tell its encoding and its line ends

Fields = tuple[DataFrame, dict[str, Column]]


@dataclass(frozen=True)
class Layout:
    """How the files are laid out. None means: as the format mostly is."""

    format: str | None = None
    per: str = "line"
    encoding: str | None = None
    delimiter: str | None = None
    no_header: bool = False
    text_field: str | None = None
    id_field: str | None = None


def read(spark: SparkSession, paths: Sequence[str], layout: Layout, exclude: Sequence[Location] = ()) -> Rows:
    files = _list(spark, paths, exclude)
    reader = _Reader(spark, [unquote(uri) for uri in files], layout)
    format = layout.format or _format_of(list(files.values()))
    if layout.per != "line" and format != "text":
        raise HDPError(f"--per {layout.per} is for text files, and these are {format}")
    table, fields = getattr(reader, format)()
    file, block = table["_metadata.file_path"].alias("file"), table["_metadata.file_block_start"].alias("block")
    ranked = {uri: (rank, name) for rank, (uri, name) in enumerate(files.items())}
    return Rows(table.select(file, block, row(fields).alias("row")), ranked)


def _list(spark: SparkSession, paths: Sequence[str], exclude: Sequence[Location]) -> dict[str, str]:
    """Returns each file's name by its URI: the paths in turn, and a folder's entries by name."""
    files: dict[str, str] = {}
    for path in paths:
        root = Location(spark.sparkContext, path)
        if not root.exists():
            raise HDPError(f"{path}: no such file or folder")
        if str(root) in map(str, exclude):
            raise HDPError(f"{path} is both the input and the output; give -o another folder")
        listing = spark.read.load(_literal(str(root)), "binaryFile", recursiveFileLookup=True)
        top = root if len(paths) == 1 and root.is_folder() else root.parent
        prefix = str(top).rstrip("/") + "/"
        skipped = tuple(f"{folder}/" for folder in exclude if str(folder).startswith(f"{root}/"))
        for uri in sorted(map(plain_uri, listing.inputFiles()), key=lambda uri: unquote(uri).split("/")):
            if not unquote(uri).startswith(skipped):
                files.setdefault(uri, unquote(uri).removeprefix(prefix))
    if not files:
        raise HDPError(f"no file to read in {', '.join(paths)}; Spark passes over names that start with _ or a dot")
    if len(set(files.values())) < len(files):
        return {uri: unquote(uri).removeprefix("file:") for uri in files}
    return files


def _literal(path: str) -> str:
    """Keeps Spark from taking a name for a pattern."""
    return re.sub(r"([][{}*?\\])", r"\\\1", path)


def _format_of(names: Sequence[str]) -> str:
    examples = {}
    for name in names:
        suffix = re.sub(r"\.(gz|bz2|zst)$", "", name.lower()).rpartition(".")[2]
        examples[_SUFFIXES.get(suffix, "text")] = name
    if len(examples) > 1:
        found = " and ".join(f"{name} is {format}" for format, name in examples.items())
        raise HDPError(f"the files must have one format, but {found}; name those to read, or give --format")
    return next(iter(examples))


class _Reader:
    """Has a method for each format, which returns a table and the fields of a row."""

    def __init__(self, spark: SparkSession, files: Sequence[str], layout: Layout) -> None:
        self.spark, self.layout = spark, layout
        self.names, self.files = files, [_literal(file) for file in files]
        for self.first in files:  # that is not empty, as some of Spark's own output is
            self.opening = Location(spark.sparkContext, self.first).opening(_OPENING)
            if self.opening:
                break
        else:
            raise HDPError(f"no usable text: {'every file' if len(files) > 1 else self.first} is empty")

    def text(self) -> Fields:
        table, line = self._lines()
        return table, {"text": line, "blank": _blank(line) if self.layout.per == "line" else F.lit(None)}

    def tokens(self) -> Fields:
        table, line = self._lines()
        return table, {"tokens": line}  # a blank line keeps its row, so that a file of labels stays in step

    def jsonl(self) -> Fields:
        table, line = self._lines()
        sample = [record for (record,) in table.select(line).where(_blank(line).isNull()).take(_SAMPLE)]
        names = list(dict.fromkeys(path for record in sample for path in _json_paths(record)))
        if not names or sample[0].lstrip().startswith("["):
            raise HDPError(f"{self.first} does not have a JSON object on each line")
        chosen = self._choose(names)
        fields = {key: F.get_json_object(line, "$." + name) for key, name in chosen.items()}
        cause = F.when(F.json_object_keys(line).isNull(), "not a JSON object").otherwise(f"no {chosen['text']}")
        return table, fields | {"error": F.when(fields["text"].isNull(), cause), "blank": _blank(line)}

    def tsv(self) -> Fields:
        table, line = self._lines()
        delimiter = self.layout.delimiter or "\t"
        top = self.spark.read.text(_literal(self.first)).select(line).where(_blank(line).isNull()).first()
        header = top[0] if top else ""
        names = [name.strip() for name in header.split(delimiter)]
        ignored = _blank(line)
        if self.layout.no_header:
            names = [str(i + 1) for i in range(len(names))]
        else:
            self._refuse_unsplit(names)
            ignored = F.when(line == header, True).otherwise(ignored)
        cells = F.split(line, F.lit(f"\\Q{delimiter}\\E"), len(names))  # the last cell keeps any further delimiters
        fields = {key: F.get(cells, names.index(name)) for key, name in self._choose(names).items()}
        return table, fields | {"error": F.when(fields["text"].isNull(), "too few cells"), "blank": ignored}

    def csv(self) -> Fields:
        if not self.layout.encoding:
            self._refuse_utf16()
        reader = self.spark.read.options(
            sep=self.layout.delimiter or ",",
            encoding=self.layout.encoding or "UTF-8",
            escape='"',
            multiLine=True,
            columnPruning=False,  # or a record with too many cells would pass for whole
            ignoreLeadingWhiteSpace=True,
            ignoreTrailingWhiteSpace=True,
        )
        # Left to itself, Spark goes by the first line end, and runs together lines that have another.
        if not re.match(rb"[^\r\n]*\r[^\n]", self.opening):
            reader.option("lineSep", "\n")  # a carriage return before it is trailing space
        top = reader.csv(_literal(self.first), header=False).first() or ()
        schema = reader.csv(_literal(self.first), header=not self.layout.no_header).schema
        names = [str(i + 1) for i in range(len(schema))] if self.layout.no_header else schema.names[:]
        self._refuse_unsplit(names)
        # A file with other columns is an error. Spark cannot tell if it has renamed a blank or repeated name.
        renamed = not self.layout.no_header and names != list(top)
        for name in self.names if renamed else ():
            if (found := reader.csv(_literal(name)).columns) not in (names, []):
                raise HDPError(f"{name} has the columns {', '.join(found)}, and {self.first} has {', '.join(names)}")
        reader.option("enforceSchema", self.layout.no_header or renamed)
        table = reader.schema(schema.add("_corrupt_record", "string")).csv(self.files)
        fields = {key: column(table, schema.names[names.index(name)]) for key, name in self._choose(names).items()}
        broken = table["_corrupt_record"].isNotNull()
        return table, fields | {"error": F.when(broken, f"the record does not have {len(names)} cells")}

    def parquet(self) -> Fields:
        table = self.spark.read.parquet(*self.files)
        paths = [name for name in (self.layout.text_field, self.layout.id_field) if name and "." in name]
        chosen = self._choose(table.columns + paths)
        ids = {"id": column(table, chosen["id"]).cast("string")} if "id" in chosen else {}
        return table, content(table, chosen["text"]) | ids

    def _lines(self) -> tuple[DataFrame, Column]:
        self._refuse_utf16()
        line = F.col("value")
        if self.layout.encoding:
            line = F.when(F.is_valid_utf8(line), line).otherwise(F.decode(line.cast("binary"), self.layout.encoding))
        return self.spark.read.text(self.files, wholetext=self.layout.per == "file"), line

    def _refuse_utf16(self) -> None:
        if self.opening[:2] in (b"\xff\xfe", b"\xfe\xff") or self.opening[:4].count(0) >= 2:
            raise HDPError(f"{self.first} is UTF-16 or binary; Spark needs it in UTF-8")

    def _refuse_unsplit(self, names: Sequence[str]) -> None:
        """A table with another delimiter would pass for one column of text."""
        if len(names) == 1 and not self.layout.delimiter and re.search("[,;|\t]", names[0]):
            raise HDPError(f"{self.first} has the one column {names[0]!r}; give its --delimiter")

    def _choose(self, names: Sequence[str]) -> dict[str, str]:
        """Returns the name of the text's field, and of the id's if one was asked for."""
        by_lower = {name.lower(): name for name in reversed(names)}
        guesses = [name for name in _TEXT_NAMES if name in by_lower] + (["1"] if len(names) == 1 else [])
        listed = ", ".join(names[:40])
        if not self.layout.text_field and not guesses:
            raise HDPError(f"{self.first}: say with --text-field which holds the text: {listed}")
        chosen = {}
        for key, wanted in ("text", self.layout.text_field or guesses[0]), ("id", self.layout.id_field):
            if wanted is None:
                continue
            if wanted.lower() in by_lower:
                chosen[key] = wanted if wanted in names else by_lower[wanted.lower()]
            elif wanted.isdecimal() and 1 <= int(wanted) <= len(names):
                chosen[key] = names[int(wanted) - 1]
            else:
                raise HDPError(f"{self.first}: there is no column {wanted!r}; the columns are {listed}")
        return chosen


def _blank(line: Column) -> Column:
    """True or null, since a row leaves out what is null."""
    return F.when(line.rlike(r"(?U)^\s*$"), True)


def _json_paths(line: str) -> list[str]:
    def paths(value: object, prefix: str) -> list[str]:
        if not isinstance(value, dict):
            return [prefix[:-1]] if prefix else []
        return [path for key, inner in value.items() for path in paths(inner, f"{prefix}{key}.")]

    try:
        return paths(json.loads(line), "")
    except ValueError:
        return []
