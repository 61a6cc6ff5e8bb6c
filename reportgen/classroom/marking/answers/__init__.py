"""Reading one typed answer: its number, unit and direction, or its yes or no."""
