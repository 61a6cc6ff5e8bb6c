"""The kinds of message that the program itself reacts to. A wording key only chooses words."""

from enum import Enum, auto


class MessageKind(Enum):
    # Files
    UNREADABLE_FILE = auto()
    OTHER_FILE_TYPE = auto()
    FILE_IN_USE = auto()
    MARKED_COPY = auto()
    # Typed text
    SYNTAX = auto()
    SYNTAX_OR_UNIT = auto()  # a fault of syntax that a mistyped unit could have caused
    UNREADABLE_UNIT = auto()
    UNIT_OR_SYMBOL = auto()
    # Why there is no solution
    TOO_FEW_GIVENS = auto()
    DIVISION_BY_ZERO = auto()
    UNKNOWN_DROPS_OUT = auto()
    NO_REAL_VALUE = auto()
    NO_ROOT = auto()
    BROKEN_CONDITION = auto()
    CONTRADICTION = auto()  # of an equation with the values
    CONTRADICTS_OTHERS = auto()  # of an equation with the other equations, whatever the values are
    BEYOND_TABLE = auto()
    BEYOND_FLUID = auto()
    NO_CASE_HOLDS = auto()
    OTHER_KIND_OF_SOLUTION = auto()  # the values need another formula, as for another kind of damping
    OTHER_CASE = auto()
    # Warnings
    SEVERAL_CASES = auto()
    SEVERAL_ROOTS = auto()
    HELPER_ELIMINATED = auto()
    WRONG_OWN_ANSWER = auto()
    OTHER_READING = auto()  # another reading gives other answers
    DOUBT_BY_LETTER = auto()  # it would be an error, if more than a symbol's letter spoke for it
    # Moves of the algebra
    SUBSTITUTION = auto()
    SUM_OF_EQUATIONS = auto()  # or their difference
    PLUS_SIGN = auto()
    NUMBERS_PUT_IN = auto()
    UNIT_VECTOR = auto()
