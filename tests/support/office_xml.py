"""Checks a Word file against the rules of Office Open XML (ECMA-376), and reads its equations back.

A rule is a pattern of an element's children, in order, and the attributes that it must have. An element
without a rule is a fault, so whatever the writer starts to use has to be looked up and added here.
"""

import io
import posixpath
import re
import zipfile
from xml.etree import ElementTree

from tests.support.printed_code import characters

_OOXML = "http://schemas.openxmlformats.org/"
NAMESPACES = {
    "w": _OOXML + "wordprocessingml/2006/main",
    "m": _OOXML + "officeDocument/2006/math",
    "r": _OOXML + "officeDocument/2006/relationships",
    "wp": _OOXML + "drawingml/2006/wordprocessingDrawing",
    "a": _OOXML + "drawingml/2006/main",
    "pic": _OOXML + "drawingml/2006/picture",
    "asvg": "http://schemas.microsoft.com/office/drawing/2016/SVG/main",
    "xml": "http://www.w3.org/XML/1998/namespace",
}
_PREFIXES = {address: prefix for prefix, address in NAMESPACES.items()}

_BLOCKS = "(p|tbl)* p"  # the schema asks for less, but Word refuses a cell that does not end in a paragraph
_MATHS = "(acc|bar|d|f|func|m|nary|rad|sSub|sSup|sSubSup|r)*"
_SIDES = "top? left? bottom? right?"
CHILDREN = {
    "w": {
        "document": "body",
        "body": f"{_BLOCKS} sectPr",
        "hdr ftr": _BLOCKS,
        "p": "pPr? (r|bookmarkStart|bookmarkEnd|m:oMath|m:oMathPara)*",
        "pPr": "pStyle? keepNext? keepLines? widowControl? pBdr? shd? tabs? spacing? ind? jc? outlineLvl?",
        "r": "rPr? (t|br|tab|fldChar|instrText|drawing)*",
        "rPr": "rStyle? rFonts? b? i? color? sz? szCs? lang?",
        "tbl": "tblPr tblGrid tr+",
        "tblPr": "tblStyle? tblW? jc? tblInd? tblBorders? shd? tblLayout? tblCellMar? tblLook?",
        "tblGrid": "gridCol+",
        "tr": "trPr? tc+",
        "trPr": "cantSplit? tblHeader?",
        "tc": f"tcPr? {_BLOCKS}",
        "tcPr": "tcW? gridSpan? tcBorders? shd? vAlign?",
        "pBdr tblBorders tcBorders tblCellMar": _SIDES,
        "tabs": "tab+",
        "drawing": "wp:inline",
        "sectPr": "(headerReference|footerReference)* pgSz pgMar",
        "styles": "docDefaults? style*",
        "docDefaults": "rPrDefault? pPrDefault?",
        "rPrDefault": "rPr",
        "pPrDefault": "pPr",
        "style": "name basedOn? next? semiHidden? qFormat? pPr? rPr? tblPr? trPr? tcPr? tblStylePr*",
        "tblStylePr": "pPr? rPr? tblPr? trPr? tcPr?",
        "settings": "compat? m:mathPr?",
        "compat": "compatSetting*",
    },
    "m": {
        "oMathPara": "oMathParaPr? oMath+",
        "oMathParaPr": "jc?",
        "oMath e num den sub sup deg fName": _MATHS,
        "r": "rPr? w:rPr? t",
        "rPr": "(nor|sty)?",
        "acc": "accPr? e",
        "accPr": "chr? ctrlPr?",
        "bar": "barPr? e",
        "barPr": "pos? ctrlPr?",
        "d": "dPr? e+",
        "dPr": "begChr? sepChr? endChr? ctrlPr?",
        "f": "fPr? num den",
        "func": "funcPr? fName e",
        "m": "mPr? mr+",
        "mPr": "baseJc? plcHide? rSpRule? cGpRule? rSp? cSp? cGp? mcs? ctrlPr?",
        "mcs": "mc+",
        "mc": "mcPr?",
        "mcPr": "count? mcJc?",
        "mr": "e+",
        "nary": "naryPr? sub sup e",
        "naryPr": "chr? limLoc? grow? subHide? supHide? ctrlPr?",
        "rad": "radPr? deg e",
        "radPr": "degHide? ctrlPr?",
        "sSub": "sSubPr? e sub",
        "sSup": "sSupPr? e sup",
        "sSubSup": "sSubSupPr? e sub sup",
        "fPr funcPr sSubPr sSupPr sSubSupPr": "ctrlPr?",
        "ctrlPr": "w:rPr?",
        "mathPr": "mathFont? dispDef?",
    },
    "wp": {
        "inline": "extent docPr cNvGraphicFramePr? a:graphic",
        "cNvGraphicFramePr": "a:graphicFrameLocks?",
    },
    "a": {
        "graphic": "graphicData",
        "graphicData": "pic:pic",
        "blip": "extLst?",
        "extLst": "ext*",
        "ext": "asvg:svgBlip?",
        "stretch": "fillRect?",
        "xfrm": "off? ext?",
    },
    "pic": {
        "pic": "nvPicPr blipFill spPr",
        "nvPicPr": "cNvPr cNvPicPr",
        "blipFill": "a:blip a:stretch",
        "spPr": "a:xfrm a:prstGeom",
    },
}

_COUNT, _SIZE, _ANY, _SWITCH = r"\d+", r"[1-9]\d*", ".+", "0|1|true|false|on|off"
_COLOUR = "auto|[0-9A-F]{6}"
ATTRIBUTES = {
    "w": {
        "pStyle rStyle tblStyle name basedOn next lang": {"val": _ANY},
        "sz szCs gridSpan": {"val": _SIZE},
        "outlineLvl": {"val": r"\d"},
        "color": {"val": _COLOUR},
        "jc": {"val": "left|center|right|both"},
        "vAlign": {"val": "top|center|bottom"},
        "shd": {"val": "clear", "fill": _COLOUR},
        "tblW tcW": {"w": _SIZE, "type": "dxa"},
        "tblInd": {"w": _COUNT, "type": "dxa"},
        "gridCol": {"w": _SIZE},
        "tblLayout": {"type": "fixed|autofit"},
        "tblLook": {"val": "[0-9A-F]{4}"},
        "fldChar": {"fldCharType": "begin|separate|end"},
        "bookmarkStart": {"id": r"\d{1,9}", "name": r"\w{1,40}"},
        "bookmarkEnd": {"id": _COUNT},
        "headerReference footerReference": {"type": "default|first|even", "r:id": _ANY},
        "pgSz": {"w": _SIZE, "h": _SIZE},
        "pgMar": dict.fromkeys(["top", "right", "bottom", "left", "header", "footer", "gutter"], _COUNT),
        "style": {"type": "paragraph|character|table", "styleId": _ANY},
        "tblStylePr": {"type": "firstRow|lastRow"},
        "compatSetting": {"name": _ANY, "uri": _ANY, "val": _ANY},
        "t instrText br tab b keepNext keepLines widowControl cantSplit tblHeader qFormat semiHidden": {},
        "rFonts spacing top left bottom right": {},
    },
    "m": {
        "chr": {"val": "."},
        "begChr endChr": {"val": ".?"},
        "degHide subHide supHide plcHide": {"val": _SWITCH},
        "pos": {"val": "top|bot"},
        "limLoc": {"val": "undOvr|subSup"},
        "sty": {"val": "p|b|i|bi"},
        "jc": {"val": "left|right|center|centerGroup"},
        "mcJc": {"val": "left|center|right"},
        "count": {"val": _SIZE},
        "cGpRule": {"val": "[0-4]"},
        "cGp": {"val": _COUNT},
        "mathFont": {"val": _ANY},
        "t nor dispDef": {},
    },
    "wp": {"extent": {":cx": _SIZE, ":cy": _SIZE}, "docPr": {":id": _COUNT, ":name": _ANY}},
    "a": {"blip": {"r:embed": _ANY}, "prstGeom": {":prst": "rect"}, "graphicFrameLocks fillRect off": {}},
    "pic": {"cNvPr": {":id": _COUNT, ":name": _ANY}, "cNvPicPr": {}},
    "asvg": {"svgBlip": {"r:embed": _ANY}},
}


def _by_tag(rules):
    return {
        f"{p}:{name}": rule
        for p, table in rules.items()
        for names, rule in table.items()
        for name in names.split()
    }


def _compiled(tag, pattern):
    def named(match):
        return f"(?:{match[0] if ':' in match[0] else tag.split(':')[0] + ':' + match[0]},)"

    return re.compile(re.sub(r"[\w:]+", named, pattern).replace(" ", ""))


_PATTERNS = {tag: _compiled(tag, pattern) for tag, pattern in _by_tag(CHILDREN).items()}
_REQUIRED = _by_tag(ATTRIBUTES)


def _short(name):
    address, _, local = name.lstrip("{").rpartition("}")
    return f"{_PREFIXES.get(address, address)}:{local}"


def parsed(data):
    """The tree, with names such as `w:p`. An attribute without a namespace is `:name`."""
    root = ElementTree.fromstring(data)
    for node in root.iter():
        node.tag, node.attrib = _short(node.tag), {_short(name): value for name, value in node.items()}
    return root


def schema_faults(root):
    for node in root.iter():
        children = "".join(f"{child.tag}," for child in node)
        if node.tag not in _PATTERNS and node.tag not in _REQUIRED:
            yield f"no rule for {node.tag}"
        elif not re.fullmatch(_PATTERNS.get(node.tag, ""), children):
            yield f"{node.tag} holds {children}"
        for name, pattern in _REQUIRED.get(node.tag, {}).items():
            value = node.get(name if ":" in name else f"{node.tag.split(':')[0]}:{name}")
            if value is None or not re.fullmatch(pattern, value):
                yield f"{node.tag} has {name}={value}"


def text_in(node):
    return "".join(part.text or "" for part in node.iter() if part.tag in ("w:t", "m:t"))


def fields_in(node):
    """The code and the shown text of each field."""
    fields, state = [], "end"
    for part in node.iter():
        if part.tag == "w:fldChar":
            assert (
                part.get("w:fldCharType") == {"end": "begin", "begin": "separate", "separate": "end"}[state]
            )
            state = part.get("w:fldCharType")
            fields += [["", ""]] * (state == "begin")
        elif part.tag == "w:instrText":
            assert state == "begin"
            fields[-1][0] += part.text.strip()
        elif part.tag == "w:t" and state == "separate":
            fields[-1][1] += part.text
    assert state == "end"
    return [tuple(field) for field in fields]


class WordFile:
    def __init__(self, content):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            assert len(set(archive.namelist())) == len(archive.namelist())
            self.members = {name: archive.read(name) for name in archive.namelist()}
        self.parts = {
            name: parsed(data) for name, data in self.members.items() if re.fullmatch(r"word/\w+\.xml", name)
        }
        self.body = self.parts["word/document.xml"]
        links = ElementTree.fromstring(self.members["word/_rels/document.xml.rels"])
        self.targets = {link.get("Id"): posixpath.join("word", link.get("Target")) for link in links}

    def bookmarks(self):
        """The text of each. Ours fill their paragraphs."""
        return {
            start.get("w:name"): text_in(paragraph)
            for paragraph in self.body.iter("w:p")
            for start in paragraph
            if start.tag == "w:bookmarkStart"
        }

    def faults(self):
        found = [fault for root in self.parts.values() for fault in schema_faults(root)]
        return [
            *found,
            *self._package_faults(),
            *self._name_faults(),
            *self._table_faults(),
            *self._field_faults(),
        ]

    def _package_faults(self):
        types = ElementTree.fromstring(self.members["[Content_Types].xml"])
        typed = {entry.get("PartName") or entry.get("Extension") for entry in types}
        yield from (
            f"no type for {name}" for name in self.members if not {f"/{name}", name.split(".")[-1]} & typed
        )
        used = {value for node in self.body.iter() for name, value in node.items() if name.startswith("r:")}
        yield from (f"{link} leads nowhere" for link in used if self.targets.get(link) not in self.members)

    def _name_faults(self):
        styles = {style.get("w:styleId") for style in self.parts["word/styles.xml"].iter("w:style")}
        for node in (node for root in self.parts.values() for node in root.iter()):
            if re.fullmatch(r"w:(\w+Style|basedOn|next)", node.tag) and node.get("w:val") not in styles:
                yield f"no style {node.get('w:val')}"
        for tag, name in (("w:bookmarkStart", "w:id"), ("w:bookmarkStart", "w:name"), ("wp:docPr", ":id")):
            values = [node.get(name) for node in self.body.iter(tag)]
            if len(set(values)) < len(values):
                yield f"{name} of {tag} is repeated"

    def _table_faults(self):
        for table in self.body.iter("w:tbl"):
            columns = len(table[1])
            for row in table[2:]:
                cells = [cell for cell in row if cell.tag == "w:tc"]
                spans = [int(next(cell[0].iter("w:gridSpan"), {"w:val": 1}).get("w:val")) for cell in cells]
                if sum(spans) != columns or columns > 63:
                    yield f"a row spans {sum(spans)} of {columns} columns"

    def _field_faults(self):
        """Updating the fields, as Word does it, must change nothing."""
        counts, marks = {}, self.bookmarks()
        for code, shown in fields_in(self.body):
            kind, name = code.split()[:2]
            if kind == "SEQ":
                restart = re.search(r"\\r (\d+)", code)
                counts[name] = int(restart[1]) if restart else counts.get(name, 0) + 1
            if shown != (str(counts[name]) if kind == "SEQ" else marks.get(name)):
                yield f"{code} shows {shown}"


_STYLES = {"\u0307": "dot", "\u0308": "ddot", "\u0302": "hat", "\u0303": "tilde", "\u20d7": "arrow"}
_STYLES |= {"top": "overline", "bot": "underline"}


def maths_shape(node):
    """As `printed_code.shape` gives it for a box. Bold is left out."""

    def part(name):
        return next((maths_shape(child) for child in node if child.tag == f"m:{name}"), [])

    def option(name):
        return next(node[0].iter(f"m:{name}")).get("m:val")

    match node.tag.removeprefix("m:"):
        case "r":
            return characters(text_in(node).replace("\u200b", ""))
        case "f":
            return [("frac", part("num"), part("den"))]
        case "sSub" | "sSup" | "sSubSup":
            return [("script", part("e"), part("sub"), part("sup"))]
        case "rad":
            assert (option("degHide") == "1") == (not part("deg"))
            return [("root", part("deg"), part("e"))]
        case "d":
            return [option("begChr"), *part("e"), option("endChr")]
        case "acc" | "bar":
            return [(_STYLES[option("chr" if node.tag == "m:acc" else "pos")], part("e"))]
        case "nary":
            assert [option("subHide"), option("supHide")] == [str(int(not part(n))) for n in ("sub", "sup")]
            limits = (part("sub"), part("sup"))
            return [("script", [option("chr")], *limits) if any(limits) else option("chr"), *part("e")]
        case "m":
            return [("grid", [maths_shape(cell) for line in node[1:] for cell in line], len(node[1:]))]
    return [piece for child in node if not child.tag.endswith("Pr") for piece in maths_shape(child)]
