"""Finds what was typed that has a second plausible reading, and warns where the answers differ.

`numbers`, `turns`, `temperatures`, `units` and `states` each propose `Doubt`s. `comparison` solves the
problem again with the cells that a doubt would change, so the result that a warning promises is real.
"""
