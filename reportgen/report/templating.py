"""Finds and fills the jinja2 templates. The user's folder, if any, is searched first."""

import traceback
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from reportgen.faults import Where, refuse
from reportgen.model.document import Document, Page

_PACKAGE = Path(__file__).parent.parent
# In a wheel the templates are inside the package; in a checkout they are beside it.
BUILT_IN = next(
    (folder for folder in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if folder.is_dir()),
    _PACKAGE,
)


class Templates:
    def __init__(self, folder: Path | None = None) -> None:
        if folder and not folder.is_dir():
            raise refuse("output.no_templates", Where(str(folder)), path=str(folder))
        self.folders = [folder, BUILT_IN] if folder else [BUILT_IN]
        self._environments: dict[object, jinja2.Environment] = {}  # each keeps its compiled templates

    def fill(
        self,
        name: str,
        values: Mapping[str, object],
        filters: Mapping[str, Callable[..., object]] | None = None,
        escape: Callable[[object], object] | None = None,
    ) -> str:
        """The filled template. What it prints goes through `escape`, or else is escaped as HTML."""
        # Our own templates need no sandbox, which checks every attribute that they read.
        kind = SandboxedEnvironment if len(self.folders) > 1 else jinja2.Environment
        environment = self._environments.get(escape) or kind(
            loader=jinja2.FileSystemLoader(self.folders, encoding="utf-8-sig"),
            undefined=jinja2.StrictUndefined,
            autoescape=escape is None,
            finalize=escape,
            trim_blocks=True,
            lstrip_blocks=True,
            optimized=False,  # it would run a filter once, on compiling, and the filters change between calls
        )
        self._environments[escape] = environment
        environment.filters.update(filters or {})
        if self._is_from_before_tables(name):
            values = {key: _with_tables_as_text(value) for key, value in values.items()}
        try:
            return environment.get_template(name).render(values)
        except (jinja2.TemplateError, UnicodeError, TypeError, AttributeError, ArithmeticError) as error:
            frames = [
                frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".j2")
            ]
            place = f"{Path(frames[-1].filename).name}:{frames[-1].lineno}" if frames else name
            raise refuse("output.template", Where(place), reason=str(error)) from None

    def _is_from_before_tables(self, name: str) -> bool:
        """Whether it is the user's own, and prints a statement without its tables."""
        own = self.folders[0] / name
        source = own.read_bytes() if len(self.folders) > 1 and own.is_file() else b""
        return b".statement" in source and b".tables" not in source


def _with_tables_as_text(value: object) -> object:
    """The value with each table as a paragraph of the statement, for templates that print none."""

    def page_of(page: Page) -> Page:
        grids = (passage.maths.chains[0] for passage in page.tables if passage.maths)
        return replace(page, statement=(*page.statement, *grids), pieces=tuple(map(page_of, page.pieces)))

    if isinstance(value, Document):
        return replace(value, pages=tuple(map(page_of, value.pages)))
    return page_of(value) if isinstance(value, Page) else value
