"""The steps for cases, rounding, tables and fluids. `working` puts them where the solution needs them."""
