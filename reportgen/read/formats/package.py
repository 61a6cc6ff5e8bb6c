"""The zip of XML parts that `.xlsx` and `.ods` files are. Nothing in it is ever written to disk."""

import io
import re
import zipfile
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from reportgen.faults import refuse
from reportgen.read import limits

_CHUNK = 1 << 20
# A format that runs to the foot of a sheet can leave a million of these.
_ROW_OF_FORMATS = re.compile(rb'<row r="[^<>]*+(?:(?<=/)>|>(?:<c [^<>]*+(?<=/)>)*+</row>)(?=<row r=")')


class Package:
    def __init__(self, data: bytes) -> None:
        # Counted before the directory is read, which takes much memory for each member.
        if data.count(b"PK\x01\x02") > limits.ZIP_MEMBERS:
            raise refuse("limit.content")
        self.archive = zipfile.ZipFile(io.BytesIO(data))
        self.members = {
            member.filename.replace("\\", "/").lower(): member for member in self.archive.infolist()
        }
        self.unpacked = self.xml_bytes = self.tags = 0
        self.pictures: dict[str, bytes] = {}
        if sum(member.file_size for member in self.members.values()) > limits.UNPACKED_BYTES:
            raise refuse("limit.unpacked", limit=limits.UNPACKED_BYTES // limits.MEGABYTE)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.members

    def _open(self, name: str) -> io.BufferedIOBase:
        """A stream of one member, whose size counts against the limit for unpacking."""
        member = self.members[name.lower()]
        self.unpacked += member.file_size  # one member can be linked to many times
        if self.unpacked > limits.UNPACKED_BYTES:
            raise refuse("limit.unpacked", limit=limits.UNPACKED_BYTES // limits.MEGABYTE)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("only deflate is unpacked in bounded steps")
        stream = self.archive.open(member)
        assert isinstance(stream, io.BufferedIOBase)
        return stream

    def xml(self, name: str) -> Element:
        """The root element of one member. Refuses XML that is too large or declares entities."""
        chunks = []
        with self._open(name) as stream:
            while chunk := stream.read(_CHUNK):
                chunks.append(_ROW_OF_FORMATS.sub(b"", chunk))
                self.xml_bytes += len(chunks[-1])
                self.tags += chunks[-1].count(b"<")
                if self.xml_bytes > limits.XML_BYTES or self.tags > limits.XML_TAGS:
                    raise refuse("limit.content")
        data = b"".join(chunks)
        if b"<!DOCTYPE" in data.replace(b"\0", b""):
            raise ValueError("no spreadsheet defines entities")
        return ElementTree.fromstring(data)

    def picture(self, name: str) -> bytes:
        """The member's bytes, cut off just past the limit, so that only a used picture is refused."""
        if name not in self.pictures:
            with self._open(name) as stream:
                self.pictures[name] = stream.read(limits.PICTURE_BYTES + 1)
        return self.pictures[name]


def tag(element: Element) -> str:
    """The element's tag without its namespace, which differs between strict and transitional files."""
    return element.tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    """The element's attributes by their names without a namespace. Of two alike, the first counts."""
    return {name.rpartition("}")[2]: value for name, value in reversed(element.attrib.items())}
