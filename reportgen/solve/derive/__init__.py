"""Derivation: turns a `Task` into the algebraic steps that a person would write.

`structure` orders the equations into blocks. `eliminate` reduces a block to one equation, `gather` brings its
unknown into one place, and `isolate` solves for it. Only `bridge` and the modules built on it import sympy,
and they run in the worker process of `solve.process`.
"""
