"""What one cell holds: digits, values, ranges, money, vectors, formulas and prose."""
