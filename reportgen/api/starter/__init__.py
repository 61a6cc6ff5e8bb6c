"""Types of the catalogue in, a workbook to fill in out."""
