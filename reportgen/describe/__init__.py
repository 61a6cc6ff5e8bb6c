"""Whatever writes a problem's equations for the user.

`describer` is the interface, `table` lists the describers, and `merge` adds what they write to a problem.
"""
