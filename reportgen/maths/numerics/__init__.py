"""Floating-point methods: values and gradients, linear algebra, roots, quadrature and trajectories."""
