"""Takes out of an executed notebook what belongs to one run or one machine."""

import os
import re
import tempfile
from pathlib import Path
from typing import Any

# The class of pkg/show's progress bars, and the script that GoNB's widgets
# send to look for a browser.
TRANSIENT_HTML = re.compile(r'class="pushsum-progress"|globalThis\.gonb_comm = |\A\s*\Z')


def drop_transients(notebook: Any) -> None:
    """Drops progress bars and timings, and joins text that arrived in pieces."""
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
        if cell.cell_type != "code":
            continue
        kept: list[Any] = []
        for output in cell.outputs:
            if is_transient(output):
                continue
            if "text" in output and kept and kept[-1].get("name") == output.name:
                kept[-1].text += output.text
            else:
                kept.append(output)
        cell.outputs = kept


def is_transient(output: Any) -> bool:
    data = output.get("data", {})
    return "text/html" in data and bool(TRANSIENT_HTML.search(data["text/html"]))


def hide_paths(notebook: Any, folder: Path, workspace: Path) -> None:
    """Rewrites this machine's paths, in the outputs of a notebook in folder."""
    places = {Path(tempfile.gettempdir()): "$TMPDIR", Path.home(): "~"}
    if workspace in folder.parents:
        places[workspace] = os.path.relpath(workspace, folder)
    places[folder] = "."
    names = {str(p): name for place, name in places.items() for p in (place, place.resolve())}
    names.pop("/", None)
    longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    # What may stand on either side keeps longer paths and base64 intact.
    pattern = re.compile(rf"(?<![\w+/.~-])({longest_first})(?![\w+-])")

    def hide(text: str) -> str:
        return re.sub(r"\$TMPDIR/gonb_\w+/", "", pattern.sub(lambda m: names[m[1]], text))

    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            for holder, key in text_fields(output):
                holder[key] = hide(holder[key])


def text_fields(output: Any) -> list[tuple[Any, Any]]:
    fields: list[tuple[Any, Any]] = [(output, k) for k in ("text", "evalue") if k in output]
    fields += [(output.traceback, i) for i in range(len(output.get("traceback", [])))]
    return fields + [(output.data, k) for k in output.get("data", {}) if k.startswith("text/")]
