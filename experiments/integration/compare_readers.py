"""Check that pandas, polars and DuckDB read a table as `heatsweep export` prints it.

Usage: compare_readers.py PARQUET CSV KIND...

PARQUET is a file or a folder of files. There is a KIND for each column.
"""

import csv
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import polars as pl

Row = tuple[Any, ...]

PARSERS: dict[str, Callable[[str], object]] = {
    "int32": int,
    "int64": int,
    "double": float,
    "boolean": {"true": True, "false": False}.__getitem__,
    "string": str,
}
# What the readers call each kind, where they do not use its own name.
KINDS = {
    "integer": "int32",
    "bigint": "int64",
    "float64": "double",
    "bool": "boolean",
    "varchar": "string",
}


@dataclass
class Table:
    names: list[str]
    types: list[object]
    rows: list[Row]

    def kinds(self) -> list[str]:
        names = [str(t).lower().removesuffix("[pyarrow]") for t in self.types]
        return [KINDS.get(name, name) for name in names]


def with_pandas(path: Path) -> Table:
    # The default types would turn null into NaN, and so hide a stored NaN.
    frame = pd.read_parquet(path, dtype_backend="pyarrow")
    if pd.read_parquet(path).isna().sum().tolist() != frame.isna().sum().tolist():
        sys.exit("pandas: its default types find other nulls")
    rows = [
        tuple(None if value is pd.NA else value for value in row)
        for row in frame.itertuples(index=False, name=None)
    ]
    return Table(list(frame.columns), list(frame.dtypes), rows)


def with_polars(path: Path) -> Table:
    frame = pl.read_parquet(path)
    return Table(frame.columns, list(frame.dtypes), frame.rows())


def with_duckdb(path: Path) -> Table:
    relation = duckdb.read_parquet(str(path / "*.parquet" if path.is_dir() else path))
    return Table(relation.columns, list(relation.types), relation.fetchall())


def exported(path: Path, kinds: list[str]) -> Table:
    with path.open(newline="", encoding="utf-8") as file:
        names, *records = csv.reader(file)
    rows = [
        tuple(
            PARSERS[kind](field) if field else None
            for kind, field in zip(kinds, record, strict=True)
        )
        for record in records
    ]
    return Table(names, list(kinds), rows)


def difference(got: Table, want: Table, *, ordered: bool) -> str | None:
    if got.names != want.names:
        return f"the columns are {got.names}, not {want.names}"
    if got.kinds() != want.kinds():
        return f"the types are {got.kinds()}, not {want.kinds()}"
    if missing := Counter(want.rows) - Counter(got.rows):
        return f"no row is {next(iter(missing))}"
    if len(got.rows) != len(want.rows) or (ordered and got.rows != want.rows):
        return "the rows differ in number or order"
    return None


def main() -> None:
    parquet, export, *kinds = sys.argv[1:]
    path, want = Path(parquet), exported(Path(export), kinds)
    if not want.rows:
        sys.exit("the export has no rows to compare")
    # Readers take a folder's files by name, and the export takes them by run.
    problems = [
        f"{read.__name__}: {problem}"
        for read in (with_pandas, with_polars, with_duckdb)
        if (problem := difference(read(path), want, ordered=path.is_file()))
    ]
    sys.exit("\n".join(problems) or None)


if __name__ == "__main__":
    main()
