"""Gear trains: `Mesh` rows go in, and equations, explanations and a drawing come out."""
