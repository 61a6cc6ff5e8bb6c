"""How much a file may hold. docs/limits.md states these, and benchmarks/limits.py tries each."""

MEGABYTE = 1_000_000

FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 400 * MEGABYTE  # room for a format in every row of a sheet
XML_BYTES = 50 * MEGABYTE  # not counting rows that hold only formats
XML_TAGS = 1_500_000
ZIP_MEMBERS = 5_000
SHEETS = 500
ROWS = 50_000
CELLS = 250_000
CHARACTERS = 5_000_000
MERGES = 10_000

PROBLEMS = 200
PROBLEM_ROWS = 1_000
PARTS = 26
PART_LABEL = 30
EQUATIONS = 200
TABLE_ROWS = 200
TABLE_COLUMNS = 12
FIGURES = 20
PARAGRAPH = 10_000
RANGE_VALUES = 1_000_000
STUDENTS = 10_000
NAME = 200

PICTURE_BYTES = 20 * MEGABYTE
PICTURE_PIXELS = 40_000_000
SHAPES = 2000  # on one sheet, that are looked for over its pictures
SVG_ELEMENTS = 100_000
