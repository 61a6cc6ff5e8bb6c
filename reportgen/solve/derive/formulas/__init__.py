"""The answers as formulas in the givens, and the equations that check them."""
