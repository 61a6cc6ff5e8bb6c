"""Evaluation: a `Task` and its `Derivation` go in, and a verified `Solution` comes out. No sympy."""
