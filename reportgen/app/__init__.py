"""What a user starts: the command line and the local web page. Both are thin skins over `api`."""
