"""How the command line and the web page word what a reissue changes for a student."""

# By `AffectedStudent.change`.
CHANGE_KEYS = {
    "new": "summary.change_new",
    "sheet": "summary.change_sheet",
    "answers": "summary.change_answers",
}
