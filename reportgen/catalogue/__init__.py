"""The catalogue: problem types, stored as data."""
