"""One page for a problem with parts.

Each part is first composed as if it stood alone. `scope` then tells which symbols of the parts are one and
the same, `statement` joins what is set, `working` prints each line once, and `answers` makes the table.
"""
