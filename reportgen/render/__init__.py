"""Rendering: a `Document` goes in, and the bytes of a PDF, an HTML file or a workbook come out."""
