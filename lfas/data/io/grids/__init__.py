"""Text files, workbooks and DataFrames as rows of cells."""
