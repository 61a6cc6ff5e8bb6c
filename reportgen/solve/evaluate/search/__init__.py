"""Numerical roots of equations that have no closed form, and the roots of periodic ones."""
