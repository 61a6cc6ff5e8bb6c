"""Scoring: right, wrong, or following from the student's own earlier mistake."""
