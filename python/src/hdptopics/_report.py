"""Shows the report in a notebook."""

import html
import os
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Report:
    """The report, a page that needs no other file. A notebook shows it."""

    html: str = field(repr=False)
    height: int = 800

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_bytes(self.html.encode())

    def _repr_html_(self) -> str:
        # Without the base, a link within the page would load the notebook into the frame.
        page = self.html.replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            f'<iframe title="hdptopics report" style="width:100%;height:{self.height}px;border:0" '
            'sandbox="allow-scripts allow-downloads allow-modals" allow="clipboard-write *" '
            f'srcdoc="{html.escape(page)}"></iframe>'
        )
