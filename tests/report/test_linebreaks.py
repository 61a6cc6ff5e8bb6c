import pytest

from reportgen.maths.boxes import Glyphs
from reportgen.maths.printers.unicode_text import plain
from reportgen.model.document import Maths
from reportgen.report.linebreaks import lines_within


@pytest.mark.parametrize(("length", "lefts"), [(2, ["a", "bb"]), (36, ["", "", ""])])
def test_a_second_chain_never_reads_as_the_rest_of_the_first(length, lefts):
    def chain(*sides):
        return tuple(Glyphs("text", side) for side in sides)

    lines = lines_within(Maths((chain("a", "1"), chain("b" * length, "c" * 50))), 40)
    assert [plain(left) for left, _ in lines] == lefts
    assert plain(lines[0][0]) + plain(lines[0][1]) == "a = 1"
