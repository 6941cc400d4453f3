"""Points a notebook's relative links at the right place from its exported page."""

import os
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import index


@dataclass
class Site:
    """Where one notebook and its page are, among the others of its run."""

    source: Path
    page: Path
    out: Path
    pages: dict[Path, Path]  # of each notebook in the run

    def address(self, target: Path) -> str:
        return quote(os.path.relpath(target, self.page.parent), errors="surrogateescape")

    def follow(self, url: str) -> str | None:
        """Returns None for a link that would lead nowhere."""
        try:
            parts = urlsplit(url)
        except ValueError:
            return url
        if parts.scheme or parts.netloc or not parts.path or parts.path.startswith("/"):
            return url
        path = unquote(parts.path)
        target = Path(os.path.normpath(self.source.parent / path))
        if target.suffix == ".ipynb":
            earlier = (self.page.parent / path).with_suffix(".html")
            if target not in self.pages and not index.is_page(earlier):
                return None
            target = self.pages.get(target, earlier)
        elif not target.exists():
            return None
        return parts._replace(path=self.address(target)).geturl()
