"""Formats that are known and not read, so that a refusal can say what the file is."""

import re

from registry.intake.reading.content import Content
from registry.intake.reading.limits import refusal

_EXPORT, _UNPACK = "Export its table as CSV", "Unpack it first"
_SPREADSHEET = "Download it again, or open it in a spreadsheet and save it as xlsx"
_FORMATS = (
    (rb"%PDF-", "a PDF document", "Ask the publisher for the table as CSV or xlsx"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "Ask the publisher for the table"),
    (rb"\{\\rtf", "an RTF document", "Copy its table to a spreadsheet"),
    (rb"(?i)\s*<(!doctype|html|\?xml|table|head|!--)", "a web page or XML", _SPREADSHEET),
    (rb"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive", _UNPACK),
    (rb".{257}ustar[\0 ]", "a tar archive", _UNPACK),
    (rb"ARROW1|FEA1", "an Arrow or Feather file", "Save it as Parquet or CSV"),
    (rb"\x89HDF|CDF[\1\2]", "an HDF5 or NetCDF file", _EXPORT),
    (rb"\x80[\2-\5]", "a Python pickle", "Give the DataFrame to `load`, or save it as CSV"),
    (rb"\0\x01\0\0Standard (Jet|ACE)", "an Access database", _EXPORT),
    (rb".{8}DUCK[^ -~]", "a DuckDB database", "Export its table as Parquet or CSV"),
    (rb"\0\0\x27\x0a", "a shapefile", "Load the .dbf beside it, or its zip as boundaries"),
    (rb"MATLAB \d", "a MATLAB file", _EXPORT),
    (rb"\*\*COMPRESSED\*\*", "a SAS CPORT file", "In SAS, export it as sas7bdat or CSV"),
    (rb"version https://git-lfs", "a Git LFS pointer", "Download the file that it points to"),
)
_SUFFIXES = {
    ".dbc": ("a compressed DATASUS file", "Expand it to .dbf first"),
    ".ivt": ("a Beyond 20/20 table", _EXPORT),
}


def refuse_known(content: Content, start: bytes) -> None:
    signed = ((what, remedy) for magic, what, remedy in _FORMATS if re.match(magic, start, re.S))
    if found := next(signed, _SUFFIXES.get(content.suffix)):
        raise refusal(content.file, f"it is {found[0]}, not a table that is read", found[1])
