"""Vectors and complex numbers on the page: their `values`, a `chain` of numbers, and the `passages`."""
