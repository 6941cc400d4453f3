"""Lists the exported pages of a folder, those of earlier runs too."""

import html
import itertools
import re
from pathlib import Path
from urllib.parse import quote

NAME = "index.html"

# A page says in its first bytes that it is ours, so that no other file is listed or replaced.
HEAD_BYTES = 4096
OWN_INDEX = '<meta name="pushsum-index">'
OWN_PAGE = re.compile(r'<meta name="pushsum-page" content="([^"]*)"( data-failed)?>')

PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">{mark}
<meta name="viewport" content="width=device-width, initial-scale=1"><title>Notebooks</title>
<style>
body {{ font: 15px/1.7 system-ui, sans-serif; max-width: 50em; margin: 2em auto; padding: 0 1em }}
td {{ padding-right: 2em; vertical-align: top }} a {{ color: #1976d2 }} em {{ color: #b34700 }}
</style></head>
<body><h1>Notebooks</h1>
{body}
</body></html>
"""


def mark(title: str, failed: bool) -> str:
    flag = " data-failed" if failed else ""
    return f'<meta name="pushsum-page" content="{html.escape(title[:200])}"{flag}>'


def head(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return file.read(HEAD_BYTES).decode(errors="replace")
    except OSError:
        return ""


def is_page(path: Path) -> bool:
    return bool(OWN_PAGE.search(head(path)))


def may_write(out: Path) -> bool:
    return not (out / NAME).exists() or OWN_INDEX in head(out / NAME)


def page(out: Path) -> str:
    rows = []
    for path in out.rglob("*.html"):
        if found := OWN_PAGE.search(head(path)):
            relative = path.relative_to(out)
            link = quote(relative.as_posix(), errors="surrogateescape")
            note = " <em>stopped at a failed cell</em>" if found[2] else ""
            cells = f'<td><a href="{link}">{found[1]}</a>{note}</td><td>{html.escape(path.stem)}</td>'
            rows.append((relative.parent.parts, path.stem, f"<tr>{cells}</tr>"))
    body = []
    for folder, group in itertools.groupby(sorted(rows), key=lambda row: row[0]):
        if folder:
            body.append(f"<h2>{html.escape('/'.join(folder))}</h2>")
        body += ["<table>", *(row[2] for row in group), "</table>"]
    return PAGE.format(mark=OWN_INDEX, body="\n".join(body))
