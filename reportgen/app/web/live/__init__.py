"""A workbook in, again and again; its preview out. Only what has changed is worked out anew."""
