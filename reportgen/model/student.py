"""A student, as a roster lists them."""

from dataclasses import dataclass

from reportgen.faults import Where


@dataclass(frozen=True)
class Student:
    """A row of a roster. `id` is unique whatever its case, but not fit to be a file name."""

    id: str
    name: str  # given name first, where the roster tells the two apart
    where: Where
    email: str = ""
    login: str = ""  # Moodle's user name, or Canvas's SIS Login ID
    sis_id: str = ""  # Canvas's SIS User ID
    lms_id: str = ""  # the number in the names of submissions: Canvas's ID, or Moodle's "Participant 123"
    group: str = ""
    is_from_canvas: bool = False
