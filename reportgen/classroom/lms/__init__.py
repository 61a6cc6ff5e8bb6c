"""A workbook's variants go in; a question bank for Moodle or Canvas comes out."""
