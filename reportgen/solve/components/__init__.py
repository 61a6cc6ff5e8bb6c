"""Turns a problem with vectors or complex numbers into one of real symbols alone.

`shapes` finds the vectors, `declare` splits the givens and finds, `plan` decides what can be worked out
whole, `ledger` records that, and `split` turns expressions into their components.
"""
