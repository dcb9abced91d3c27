"""Writes a small workbook without compression, so that a fuzzer's changes reach its XML."""
import datetime
import io
import sys
import zipfile

import openpyxl

book = openpyxl.Workbook()
book.active.append(["Order", "Part", "Qty", "Due", "Step", "Machine", "Run time"])
book.active.append([10, "p", 2.0, datetime.datetime(2027, 1, 4, 6), "=1+1", "m", datetime.time(0, 5)])
packed = io.BytesIO()
book.save(packed)
with zipfile.ZipFile(packed) as source, zipfile.ZipFile(sys.argv[1], "w") as seed:
    for name in source.namelist():
        if name.startswith("xl/") and "theme" not in name:
            seed.writestr(name, source.read(name))
