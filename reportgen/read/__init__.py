"""Reading: a file goes in, and a `Workbook` of problems comes out, each with its own faults."""
