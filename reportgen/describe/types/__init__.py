"""Named problem types, stored as data in `catalogue/`.

`rows` is the describer, `expand` writes what a type stands for, and `lookup` describes the types to people.
"""
