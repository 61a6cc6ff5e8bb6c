"""Free bodies, the forces on them, and their equations of equilibrium or of motion."""
