"""A workbook and a roster go in; a variant for each student, its files and the key come out.

A problem is derived once (`family`). Draws are screened in bulk on numpy arrays (`screen`), and
those that pass are solved and verified in full precision (`judge`) before anything is printed.
"""
