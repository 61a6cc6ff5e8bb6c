"""The bytes of a CSV file as text. A file does not say which code page it is in, so its words must."""

import codecs
import re

from reportgen.faults import Where, refuse

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Spellings that are usual in one code page, and nonsense in the other.
_SIGNS = {
    "cp1250": re.compile(
        r"[šžýť]|[áí][a-z]{0,9}[čřěůňď]|[čřěůňď][a-z]{0,9}[áí]|\bč[aeiloíu]|[ptk]ř[eií]|[vpb]ě|[aeiou]ľ[a-z]|\bľ[a-z]"
        r"|ł[aeouy]|[a-z]{3}ł|[a-z]{2}ą|[śź]|ń[sc]|ov[áé]\b"
        r"|\b(?:jazyk|dáno|dané|rovnic[ea]|určete|určte|úloha|jméno|meno|priezvisko)\b",
    ),
    "cp1252": re.compile(
        r"²|(?<![a-z]{3})³(?![a-z])|¯¹|½|(?<![a-z])[¼¾](?![a-z])|\bà\b|[aeiou]ñ[aeiou]|ão|õe|ç[aou]"
        r"|é[a-z]{1,3}è|ière|[bjs]ø[rn]|ø ?\d"
    ),
}
_SAMPLE = 200_000
_ACCENTED_RUN = re.compile("[^\0-\x7f\xa0„“”‚‘’«»–—…°±·×²³]{4,}")
_OTHER_SCRIPT = re.compile(rb"[\xc0-\xff]{6}")


def decode(data: bytes, sheet: str) -> str:
    """The bytes as text. Raises `UnicodeError` if they are in none of the encodings that we read."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # UTF-8 with a damaged spot must not pass for a code page, and nor must Cyrillic or Greek.
        as_utf8 = data.decode("utf-8", "replace")
        damaged = as_utf8.count("\ufffd")
        if len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) > 2 * damaged or _OTHER_SCRIPT.search(data):
            raise
    text = _from_code_page(data, sheet)
    if not all(run.isalpha() for run in _ACCENTED_RUN.findall(text)):
        raise UnicodeError("pairs of bytes, as in the East Asian code pages")
    return text


def _from_code_page(data: bytes, sheet: str) -> str:
    """The text in the Central or the Western European code page, whichever its letters suggest."""
    readings = {page: text for page in _SIGNS if "\ufffd" not in (text := data.decode(page, "replace"))}
    if len(set(readings.values())) < 2:
        return data.decode(next(iter(readings), "utf-8"))
    central, western = readings.values()
    for_central, for_western = (
        len(_SIGNS[page].findall(text[:_SAMPLE].lower())) for page, text in readings.items()
    )
    if for_central > 2 * for_western:
        return central
    if for_western > 2 * for_central:
        return western
    at = next(at for at, (one, other) in enumerate(zip(central, western, strict=True)) if one != other)
    start = max(0, at - 20, *(central.rfind(mark, 0, at) + 1 for mark in '\r\n\t,;" '))
    end = at + len(re.split(r'[\s,;"]', central[at : at + 20])[0])
    line = len(central[: at + 1].splitlines())
    raise refuse(
        "file.code_page", Where(sheet), line=line, central=central[start:end], western=western[start:end]
    )
