"""Reads files with Spark's own readers, in the order in which a local fit takes them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath
from urllib.parse import unquote

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import TimestampType

from ._cluster import find_binary
from ._columns import NONE, Columns
from ._json import Records
from ._parts import Rows, column, content, labels, plain_uri, row
from ._storage import Location
from ._worker import HDPError

FORMATS = ["text", "tokens", "csv", "tsv", "jsonl", "parquet"]

_SUFFIXES = {"csv": "csv", "tsv": "tsv", "jsonl": "jsonl", "ndjson": "jsonl", "json": "jsonl", "parquet": "parquet"}
_PACKED = r"\.(gz|bz2|zst)$"
_SAMPLE = 1000  # records that the columns are chosen by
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
    time_field: str | None = None
    group_field: str | None = None

    def roles(self) -> dict[str, str | None]:
        return {"id": self.id_field, "time": self.time_field, "group": self.group_field}


def read(
    spark: SparkSession,
    paths: Sequence[str],
    layout: Layout,
    exclude: Sequence[Location] = (),
    binary: str | None = None,
) -> Rows:
    files = _list(spark, paths, exclude)
    reader = _Reader(spark, [unquote(uri) for uri in files], layout, find_binary(binary))
    format = layout.format or _format_of(list(files.values()))
    if layout.per != "line" and format != "text":
        raise HDPError(f"--per {layout.per} is for text files, and these are {format}")
    for role, wanted in layout.roles().items() if format in ("text", "tokens") else ():
        if role != "id" and wanted not in (None, NONE):
            raise HDPError(f"--{role}-field is for tables, and these files are read as {format}; give --format")
    table, fields = getattr(reader, format)()
    file, block = table["_metadata.file_path"].alias("file"), table["_metadata.file_block_start"].alias("block")
    ranked = {uri: (rank, name) for rank, (uri, name) in enumerate(files.items())}
    groups = {} if layout.group_field else _groups(list(files.values()), layout.per)
    return Rows(table.select(file, block, row(fields).alias("row")), ranked, groups, "id" in fields, reader.notes)


def _groups(names: Sequence[str], per: str) -> dict[str, str]:
    """Returns each file's group: its subfolder, or its name if it is one of several with many documents."""
    groups = {}
    for name in names:
        folder, _, file = name.rpartition("/")
        by_name = len(names) > 1 and per != "file" and not file.startswith("part-")  # as Spark cuts up one table
        groups[name] = folder or (PurePosixPath(re.sub(_PACKED, "", file)).stem if by_name else "")
    return groups


def _list(spark: SparkSession, paths: Sequence[str], exclude: Sequence[Location]) -> dict[str, str]:
    """Returns each file's name by its URI: the paths in turn, and a folder's entries by name."""
    roots: list[Location] = []
    for path in paths:
        if not (found := Location(spark.sparkContext, path).matches()):
            raise HDPError(f"{path}: no such file or folder")
        if set(map(str, found)) & set(map(str, exclude)):
            raise HDPError(f"{path} is both the input and the output; give -o another folder")
        roots += found
    files: dict[str, str] = {}
    for root in roots:
        listing = spark.read.load(_literal(str(root)), "binaryFile", recursiveFileLookup=True)
        top = root if len(roots) == 1 and root.is_folder() else root.parent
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
        suffix = re.sub(_PACKED, "", name.lower()).rpartition(".")[2]
        examples[_SUFFIXES.get(suffix, "text")] = name
    if len(examples) > 1:
        found = " and ".join(f"{name} is {format}" for format, name in examples.items())
        raise HDPError(f"the files must have one format, but {found}; name those to read, or give --format")
    return next(iter(examples))


class _Reader:
    """Has a method for each format, which returns a table and the fields of a row."""

    def __init__(self, spark: SparkSession, files: Sequence[str], layout: Layout, binary: str) -> None:
        self.spark, self.layout, self.binary, self.notes = spark, layout, binary, list[str]()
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
        sample = Records([record for (record,) in table.select(line).where(_blank(line).isNull()).take(_SAMPLE)])
        if not sample.names:
            raise HDPError(f"{self.first} does not have a JSON object on each line")
        name, roles = self._choose(sample.names, sample.rows())
        text = sample.value(line, name)
        fields = labels({role: [sample.value(line, name) for name in names] for role, names in roles.items()})
        cause = F.when(F.json_object_keys(line).isNull(), "not a JSON object").otherwise(f"no {name}")
        return table, fields | {"text": text, "error": F.when(text.isNull(), cause), "blank": _blank(line)}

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
        split = F.split(line, F.lit(f"\\Q{delimiter}\\E"), len(names))  # the last cell keeps any further delimiters
        cells = {name: F.get(split, names.index(name)) for name in names}
        text, fields = self._fields(table.where(ignored.isNull()), cells, names)
        error = F.when(cells[text].isNull(), "too few cells")
        return table, fields | {"text": cells[text], "error": error, "blank": ignored}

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
        cells = {name: column(table, schema.names[i]) for i, name in enumerate(names)}
        text, fields = self._fields(table, cells, names)
        error = F.when(table["_corrupt_record"].isNotNull(), f"the record does not have {len(names)} cells")
        return table, fields | {"text": cells[text], "error": error}

    def parquet(self) -> Fields:
        table = self.spark.read.parquet(*self.files)
        given = [self.layout.text_field, *self.layout.roles().values()]
        paths = [name for field in given if field and field not in table.columns for name in field.split(",")]
        names = table.columns + [name for name in paths if "." in name and name not in table.columns]
        cells = {name: column(table, name) for name in names}
        for name, kind in zip(cells, table.select(*cells.values()).schema, strict=True):
            if isinstance(kind.dataType, TimestampType):  # in UTC, as a local fit reads it
                cells[name] = F.to_utc_timestamp(cells[name], F.current_timezone())
        text, fields = self._fields(table, cells, names)
        return table, content(table, text) | fields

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

    def _fields(self, table: DataFrame, cells: Mapping[str, Column], names: list[str]) -> tuple[str, dict[str, Column]]:
        """Returns the name of the text's column, and the fields of a row but for the text."""
        sample = table.select(*(cells[name].cast("string") for name in names)).take(_SAMPLE)
        text, roles = self._choose(names, [[cell or "" for cell in record] for record in sample])
        return text, labels({role: [cells[name] for name in chosen] for role, chosen in roles.items()})

    def _choose(self, names: Sequence[str], sample: Sequence[Sequence[str]]) -> tuple[str, dict[str, list[str]]]:
        columns = Columns(self.first, names, numbered=self.layout.no_header)
        text = columns.text(self.layout.text_field)
        roles, self.notes = columns.roles(self.layout.roles(), text, sample, self.binary)
        return text, roles


def _blank(line: Column) -> Column:
    """True or null, since a row leaves out what is null."""
    return F.when(line.rlike(r"(?U)^\s*$"), True)
