"""The key and the returned answer sheets go in; marks, marked copies and a list for review come out."""
