"""What cases, rounding, tables and fluids need of the analysis. `stages` chains it."""
