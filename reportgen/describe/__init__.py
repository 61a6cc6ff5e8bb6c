"""Whatever writes a problem's equations for the user.

`describer` is the interface, `registry` lists the describers, `numeric_view` gives them the problem's
numbers, and `merge` adds what they write to the problem.
"""
