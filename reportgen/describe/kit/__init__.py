"""What any describer can use, beside the `numeric_view` of its problem.

A describer offers `statements`, `planning` picks those that a person would write, and `roots` solves
them in floats. `naming` finds free symbols, and `sections` collects the page.
"""
