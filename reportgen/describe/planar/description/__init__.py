"""What the typed rows join to what, and their faults."""
