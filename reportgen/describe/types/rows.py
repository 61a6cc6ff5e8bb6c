"""The describer of `Type` rows."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.describe.describer import Contribution, Describer, Services
from reportgen.faults import Findings, refuse
from reportgen.model.problem import DescriptionRow, TypedProblem
from reportgen.read.grid import Row
from reportgen.read.keywords import Context, Keyword


@dataclass(frozen=True)
class TypeRow(DescriptionRow):
    name: str


def _read(row: Row, context: Context) -> TypeRow:
    for earlier in context.earlier:
        if isinstance(earlier, TypeRow):
            raise refuse("type.twice", first=str(earlier.where))
    return TypeRow(row["B"].where, row["B"].text())


def _contribute(
    rows: Sequence[TypeRow], problem: TypedProblem, services: Services, language: str, findings: Findings
) -> Contribution:
    from reportgen.describe.types.expand import expand

    return expand(rows[0].name, rows[0].where, problem, services, language, findings)


TYPES = Describer(
    TypeRow, {"Type": Keyword("Typ Typy", _read)}, lambda rows: {"type_name": rows[0].name}, _contribute
)
