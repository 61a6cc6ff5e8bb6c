"""Putting numbers into formulas: the units, the digits, and what a student keys into a calculator."""
