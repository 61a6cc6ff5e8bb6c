"""File names that stay in their folder, and differ on every system."""

import hashlib
import re
import unicodedata

_LONGEST = 150  # bytes; most file systems allow 255, and a kept copy adds to the name
DEVICE_NAMES = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|com[\d¹²³]|lpt[\d¹²³]) *(\..*)?", re.IGNORECASE)


def cleaned_name(name: str, longest: int = _LONGEST) -> str:
    """The name without the characters that some system forbids, cut to so many bytes."""
    text = "".join("_" if c in '<>:"/\\|?*' or unicodedata.category(c)[0] == "C" else c for c in name)
    text = text.encode("utf-8")[:longest].decode("utf-8", "ignore").strip(". ")
    return f"_{text}" if not text or DEVICE_NAMES.fullmatch(text) else text


def is_safe(name: str) -> bool:
    return cleaned_name(name) == name


def folded_name(name: str) -> str:
    """The form in which Windows and macOS compare names: without case or composition."""
    return unicodedata.normalize("NFKC", name).upper().casefold()


def safe_name(wanted: str, taken: set[str] | None = None) -> str:
    """The name itself where that is safe, and else a cleaned one with a tag. It joins `taken`."""
    taken = set() if taken is None else taken
    name, salt = wanted, 0
    while not is_safe(name) or folded_name(name) in taken:
        tag = hashlib.sha256(f"{salt} {wanted}".encode("utf-8", "replace")).hexdigest()[:6]
        name, salt = cleaned_name(f"{cleaned_name(wanted)[:30]}-{tag}"), salt + 1
    taken.add(folded_name(name))
    return name
