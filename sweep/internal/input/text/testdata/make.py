"""Write the files in this folder.

It needs duckdb, openpyxl, pandas, polars and pyarrow. libreoffice.xlsx is openpyxl.xlsx as LibreOffice saves it.
"""

import datetime as dt
from decimal import Decimal

import duckdb
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from openpyxl.utils.datetime import CALENDAR_MAC_1904

NOON = dt.datetime(2024, 3, 1, 12, 0, 0, 250000)
LONG = dt.timedelta(days=1, hours=2, seconds=3)

kinds = pa.table(
    {
        "text": ['a, "b"\nc', None],
        "list": [[1, 2], None],
        "int": pa.array([-7, None], pa.int8()),
        "unsigned": pa.array([4_000_000_000, None], pa.uint32()),
        "single": pa.array([0.1, float("nan")], pa.float32()),
        "double": [1.234, None],
        "decimal": pa.array([Decimal("-12.50"), None], pa.decimal128(20, 2)),
        "flag": [True, None],
        "date": [NOON.date(), None],
        "local": [NOON, None],
        "utc": [NOON.replace(tzinfo=dt.UTC), None],
        "clock": [dt.time(6, 30), None],
        "length": [LONG, None],
    }
)
for codec in ["gzip", "lz4", "brotli"]:
    pq.write_table(kinds, f"pyarrow-{codec}.parquet", compression=codec, write_statistics=False)
pq.write_table(kinds, "pyarrow-v2.parquet", data_page_version="2.0", row_group_size=1, write_statistics=False)
for version in ["1.0", "2.0"]:
    floats, path = pa.table({"x": [0.1, None, -2.5]}), f"split-{version}.parquet"
    pq.write_table(floats, path, use_dictionary=False, use_byte_stream_split=True, data_page_version=version)
pl.DataFrame(kinds).write_parquet("polars-zstd.parquet", statistics=False)
duckdb.from_arrow(kinds.drop_columns("length")).write_parquet("duckdb.parquet")
pq.write_table(kinds.select(["local"]), "int96.parquet", use_deprecated_int96_timestamps=True)
pd.DataFrame([[0.5, 0.25], [0.125, 1.0]], index=["a", "b"]).to_parquet("pandas-index.parquet")

for name in ["openpyxl", "openpyxl-1904"]:
    book = openpyxl.Workbook()
    if name.endswith("1904"):
        book.epoch = CALENDAR_MAC_1904
    sheet = book.active
    sheet.append(["Title"])
    sheet.append([])
    sheet.append(["merged", 1.23456, NOON.date(), NOON, dt.time(6, 30), LONG, True, "=B3*2"])
    sheet.append([None, 0.5])
    sheet["B3"].number_format = '0.0 "days"'
    sheet["B4"].number_format = "0%"
    sheet.merge_cells("A3:A4")
    book.create_sheet("old").append(["hidden"])
    book["old"].sheet_state = "hidden"
    book.save(f"{name}.xlsx")

# A trace beside columns that hold no plain numbers. The first page of "damaged" is overwritten.
jobs = {"release_s": [0], "runtime_s": [5], "processors": [1]}
odd = pd.DataFrame(
    jobs | {"period": pd.period_range("2024-03", periods=1, freq="M"), "raw": [b"\0\0\0" + b"5"], "damaged": [7]}
)
odd.to_parquet("odd-pandas.parquet")
chunk = pq.read_metadata("odd-pandas.parquet").row_group(0).column(5)
with open("odd-pandas.parquet", "r+b") as file:
    file.seek(chunk.dictionary_page_offset)
    file.write(b"\xff" * chunk.total_compressed_size)
duckdb.sql(
    "copy (select 0 release_s, 5 runtime_s, 1 processors, interval '1 day 2 hours 3.5 seconds' length,"
    " interval '1 month' as months, 'POINT(1 2)'::geometry place, {'a': 1}::variant anything)"
    " to 'odd-duckdb.parquet' (geoparquet_version 'V2')"
)
task = {"submission_time": [0, 0], "duration": [5, 5], "cpu_count": [1, 1], "cpu_capacity": [1, 1]}
for name, parents in {"with": [[], [0]], "without": [[], []]}.items():
    column = pa.array(parents, pa.list_(pa.int32()))
    pq.write_table(pa.table(task | {"parents": column}), f"opendc-{name}-parents.parquet")
