"""The sizes that both the drawings and the plan of a page reckon with, in millimetres."""

EM = 3.88
TEXT_WIDTHS = {"A4": 170.0, "Letter": 176.0}
WIDEST_DRAWING_BESIDE_TEXT = 88.0  # a wider one would shrink until its labels are too small
WIDEST_PICTURE_BESIDE_TEXT = 120.0
