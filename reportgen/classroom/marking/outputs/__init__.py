"""The files that marking writes: marks.xlsx, marks for Moodle and Canvas, and the marked copies."""
