"""Velocities and accelerations of points and links."""
