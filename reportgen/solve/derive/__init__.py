"""Derivation: a `Task` goes in, and the steps that a person would write come out, in letters.

`structure` orders the equations into blocks. `eliminate` reduces a block to one equation, `gather`
brings its unknown into one place, and `isolate` peels it free. Only `bridge` and the modules built
on it import sympy, and they run in the process that `limit` watches.
"""
