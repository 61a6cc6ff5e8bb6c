"""Whatever writes a problem's equations for the user: catalogue types and gear trains."""
