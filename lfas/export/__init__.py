"""Tables for a spreadsheet or a paper: CSV, Excel workbooks and LaTeX."""

from lfas.export.table import Table
from lfas.export.writing import write_table

__all__ = ["Table", "write_table"]
