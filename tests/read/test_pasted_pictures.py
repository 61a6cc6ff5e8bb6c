"""Pictures that were cropped, turned, flipped or drawn over on the sheet, and pictures of 16 bits."""

import io
import re
import zipfile

import pytest
import xlsxwriter
from PIL import Image

import reportgen
from reportgen.classroom.variants.fingerprint import fingerprint as fingerprint_of
from reportgen.classroom.variants.fingerprint import is_unchanged
from reportgen.pipeline import read_workbook
from reportgen.read.images.pictures import picture_from_bytes
from tests.support.spreadsheet import convert

ROWS = [["Figure"], ["Given", "m", "2..9 step 1", "kg"], ["Find", "M", "", "kg"], ["Equation", "M = 2*m"]]
CROP = '<a:srcRect l="10000" b="50000"/>'
RED, GREEN = (255, 0, 0), (0, 255, 0)
# Of each problem: its transform, where the green corner ends up, and the shape of what is left.
EDITS = {
    "cropped": ("", (0, 0), 3.6),
    "turned": ('rot="5400000"', (1, 0), 1 / 3.6),
    "across": ('flipH="1"', (1, 0), 3.6),
    "both": ('rot="16200000" flipH="1"', (0, 0), 1 / 3.6),
    "down": ('flipV="1"', (0, 1), 3.6),
}


def encoded(image, kind="PNG", **options):
    image.save(output := io.BytesIO(), kind, **options)
    return output.getvalue()


def drawing(**options):
    """Blue with a green corner, above a red answer."""
    image = Image.new("RGB", (400, 200), "blue")
    image.paste(RED, (0, 100, 400, 200))
    image.paste(GREEN, (0, 0, 100, 50))
    return encoded(image, **options)


def write(path, transforms, crop=CROP, boxes=None, data=None):
    """A sheet for each transform. Only a turned picture needs room above it."""
    with xlsxwriter.Workbook(plain := io.BytesIO()) as book:
        for name in transforms:
            sheet = book.add_worksheet(name)
            sheet.write_row(19, 0, ["Problem", name])
            for at, row in enumerate(ROWS, 20):
                sheet.write_row(at, 0, row)
            small = {"x_scale": 0.2, "y_scale": 0.2}
            sheet.insert_image("F21", "p.png", {"image_data": io.BytesIO(data or drawing()), **small})
            if name in (boxes or {}):
                sheet.insert_textbox(boxes[name], "?", {"width": 30, "height": 15})
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if number := re.fullmatch(r"xl/drawings/drawing(\d+).xml", name):
                transform = list(transforms.values())[int(number[1]) - 1]
                text = content.decode().replace("<a:stretch>", crop + "<a:stretch>")
                content = text.replace("<a:xfrm>", f"<a:xfrm {transform}>", 1)
            new.writestr(name, content)
    return path


def opened(picture):
    return Image.open(io.BytesIO(picture.data)).convert("RGB")


def colours(image):
    return {colour for _, colour in image.getcolors(1 << 24)}


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_picture_is_read_as_the_sheet_shows_it(tmp_path, kind):
    transforms = {name: edit[0] for name, edit in EDITS.items()}
    boxes = {"cropped": "F22", "across": "H21", "turned": "F30"}
    path = write(tmp_path / "b.xlsx", transforms, boxes=boxes, data=drawing(dpi=(150, 150)))
    problems = read_workbook(convert(path, kind) if kind == "ods" else path).problems
    assert [problem.id for problem in problems] == list(EDITS)
    for problem in problems:
        _, (x, y), aspect = EDITS[problem.id]
        image = opened(problem.figures[0].picture)
        assert RED not in colours(image), problem.id
        assert image.getpixel((x * (image.width - 1), y * (image.height - 1))) == GREEN, problem.id
        assert problem.figures[0].picture.aspect == pytest.approx(aspect, rel=0.02)
        warnings = [fault.message.key for fault in problem.warnings]
        assert warnings == ["figure.covered"] * (problem.id == "cropped"), problem.id


def test_a_camera_s_orientation_is_not_applied_twice(tmp_path):
    (exif := Image.Exif())[0x0112] = 6
    photo = drawing(kind="JPEG", exif=exif)
    for transform in ("", 'rot="5400000"'):
        (problem,) = read_workbook(write(tmp_path / "b.xlsx", {"p": transform}, "", data=photo)).problems
        assert problem.figures[0].picture.aspect == 0.5


def test_what_was_cropped_off_is_in_no_report(tmp_path):
    (excel,) = reportgen.build(write(tmp_path / "b.xlsx", {"p": ""}), tmp_path, formats=["xlsx"]).files
    with zipfile.ZipFile(excel) as archive:
        files = [archive.read(name) for name in archive.namelist() if name.endswith(".png")]
    seen = set().union(*(colours(Image.open(io.BytesIO(data)).convert("RGB")) for data in files))
    assert GREEN in seen
    assert RED not in seen


def test_a_set_issued_with_the_whole_picture_is_still_recognised(tmp_path):
    whole, cropped = (
        read_workbook(write(tmp_path / "b.xlsx", {"p": ""}, crop)).problems[0] for crop in ("", CROP)
    )
    assert is_unchanged(cropped, fingerprint_of(whole, 1))
    assert not is_unchanged(cropped, fingerprint_of(whole))


@pytest.mark.parametrize(
    ("mode", "kind", "white"),
    [("I;16", "PNG", 65535), ("I;16B", "TIFF", 65535), ("I", "TIFF", 65535), ("F", "TIFF", 1.0)],
)
def test_deep_grey_keeps_its_shades(mode, kind, white):
    image = Image.new(mode, (2, 1))
    for x, share in enumerate((0.2, 0.8)):
        image.putpixel((x, 0), type(white)(share * white))
    shown = opened(picture_from_bytes(encoded(image, kind)))
    assert [shown.getpixel((x, 0))[0] for x in (0, 1)] == pytest.approx([51, 204], abs=1)
