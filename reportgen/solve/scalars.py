"""Chains the passes that turn a described problem into equations between real quantities."""

from reportgen.faults import Findings
from reportgen.maths.functions import has_compounds
from reportgen.model.problem import DescribedProblem, Problem, ScalarProblem
from reportgen.solve.analyse.constructs.stages import with_columns_and_measures
from reportgen.solve.analyse.empirical import between_quantities


def in_scalars(described: DescribedProblem, language: str, findings: Findings) -> ScalarProblem:
    """The problem with its tables, `Empirical` rows, vectors and complex numbers settled.

    It is of no use if `findings` has errors.
    """
    problem = described.at_stage(ScalarProblem)
    if not findings.errors:
        problem = with_columns_and_measures(problem, findings)
    if not findings.errors:
        problem = between_quantities(problem, findings)
    if not findings.errors and _has_vectors_or_complex_numbers(problem):
        from reportgen.solve.components.expand import in_components  # slow to import, and seldom needed

        problem = in_components(problem, language, findings)
    return problem


def _has_vectors_or_complex_numbers(problem: Problem) -> bool:
    has_components = any(given.whole for given in problem.givens)
    return has_components or bool(problem.complex) or has_compounds(*problem.expressions())
