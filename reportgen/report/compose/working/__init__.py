"""The solution section of a page: which steps it shows, and the words for each."""
