"""Tells a class set how Moodle or Canvas knows its students."""

from dataclasses import replace
from pathlib import Path

from reportgen.api.marking import renew
from reportgen.api.options import Language, PathLike, require_option
from reportgen.api.results import Report, notices
from reportgen.faults import Findings, Where, contained, refuse


def link(folder: PathLike, students: PathLike, *, language: Language | None = None) -> Report:
    """Find the students of the set in `folder` in a list from the LMS, and write the files for it again.

    Nobody is added, and no id changes. A set that was made from that list needs no linking.
    """
    require_option("language", language or "en", Language)
    from reportgen.classroom.accounts import matched, read_accounts, update_accounts
    from reportgen.classroom.key import key_path, read_key
    from reportgen.classroom.moodle_handouts import write_moodle_handouts
    from reportgen.classroom.sheets import some_of
    from reportgen.classroom.storage import alone_in
    from reportgen.read.roster import read_roster

    path, source, findings = Path(folder), Path(students), Findings()
    private, spoken, files = key_path(path).parent, str(language or "en"), []
    with contained(Where(path.name), findings):
        if not (key := read_key(path)):
            raise refuse("key.missing", path=str(key_path(path)))
        spoken = language or key.settings.language
        listed = read_roster(source, findings)
        if not findings.errors:
            with alone_in(path):
                if not (found := matched(key.students, read_accounts(private), listed)):
                    raise refuse("lms.nobody", Where(source.name))
                if others := [issue.full_name for issue in key.students if issue.id not in found]:
                    findings.warn(
                        Where(source.name), "lms.unmatched", count=len(others), names=some_of(others)
                    )
                files = write_moodle_handouts(path, key, update_accounts(private, found), findings)
    report = Report(
        errors=notices(findings.errors, spoken),
        warnings=notices(findings.warnings, spoken),
        files=tuple(files),
        language=spoken,
    )
    if not report.ok:
        return report
    marks = renew(path, language=language)
    return replace(
        report,
        errors=marks.errors,
        warnings=report.warnings + marks.warnings,
        files=report.files + marks.files,
    )
