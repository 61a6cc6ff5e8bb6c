"""Ordinary differential equations: a formula by the first method that applies, and else numbers."""
