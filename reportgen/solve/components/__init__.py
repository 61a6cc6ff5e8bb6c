"""A problem with vectors or complex numbers goes in, and one of real symbols alone comes out.

`shapes` finds the vectors, `declare` splits the givens and finds, `plan` decides what can be worked out
whole, `ledger` records that, and `split` turns expressions into their components.
"""
