"""Pictures: files beside the workbook, and those pasted into it."""
