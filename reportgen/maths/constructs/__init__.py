"""Calls that are more than a function of numbers: cases, tables, rounding and numbers in a unit."""
