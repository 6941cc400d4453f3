"""Runs the notebooks of a job that run.go wrote, and reports on standard output."""

import asyncio
import json
import os
import re
import shutil
import sys
import textwrap
import time
import uuid
from pathlib import Path
from typing import Any

import export
import index
import nbformat
import tidy
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from links import Site
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError

EXIT_CELL_FAILED = 3
START_ATTEMPTS = 3
PATIENCE_SECONDS = 120
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")


class Failure(Exception):
    """Why a notebook did not run to its end, in words for the user."""


def say(text: str, end: str = "\n") -> None:
    sys.stdout.buffer.write((text + end).encode(errors="replace"))
    sys.stdout.buffer.flush()


def parse(original: bytes) -> Any:
    """Clears the outputs, and forgives what a notebook written by a script often lacks."""
    try:
        content = json.loads(original)
        content.setdefault("metadata", {})
        for cell in content.get("cells", []):
            cell.setdefault("metadata", {})
            if cell.get("cell_type") == "code":
                cell.update(outputs=[], execution_count=None)
        notebook = nbformat.reads(json.dumps(content), as_version=4)
        # Running it replaces these two.
        notebook.metadata.pop("kernelspec", None)
        notebook.metadata.pop("language_info", None)
        nbformat.validate(notebook, relax_add_props=True)
    except Exception as error:  # nbformat raises many kinds on a malformed file
        raise Failure(f"it is not a valid notebook: {str(error).splitlines()[0]}") from error
    return notebook


async def start_kernel(notebook: Any, folder: Path, job: dict[str, Any]) -> Any:
    """Tries again, as another program may take a port between its choice and its use."""
    specs = KernelSpecManager(kernel_dirs=[job["kernels"]])
    spec = specs.get_kernel_spec(job["kernel"])
    notebook.metadata.kernelspec = nbformat.from_dict(
        {"name": job["kernel"], "display_name": spec.display_name, "language": spec.language}
    )
    for _ in range(START_ATTEMPTS):
        manager = AsyncKernelManager(
            kernel_name=job["kernel"],
            kernel_spec_manager=specs,
            connection_file=str(Path(job["kernels"], f"kernel-{uuid.uuid4()}.json")),
        )
        client = NotebookClient(
            notebook,
            km=manager,
            timeout=None,
            startup_timeout=PATIENCE_SECONDS,
            iopub_timeout=PATIENCE_SECONDS,  # after which a busy machine's late output is lost
            record_timing=False,
        )
        client.reset_execution_trackers()
        await client.async_start_new_kernel(cwd=str(folder), stdout=sys.stderr)
        try:
            await client.async_start_new_kernel_client()
            return client
        except RuntimeError:
            if manager.has_kernel:
                await manager.shutdown_kernel(now=True)
    raise Failure("the kernel did not start")


async def execute(notebook: Any, folder: Path, job: dict[str, Any]) -> None:
    client = await start_kernel(notebook, folder, job)
    try:
        info = await client.async_wait_for_reply(client.kc.kernel_info())
        # With GoNB's empty name for a lexer, the cells would be highlighted as Python.
        language = {key: value for key, value in info["content"]["language_info"].items() if value}
        notebook.metadata.language_info = nbformat.from_dict(language)
        for place, cell in enumerate(notebook.cells):
            number = client.code_cells_executed + 1
            try:
                await client.async_execute_cell(cell, place, execution_count=number)
            except CellExecutionError as error:
                raise Failure(describe(cell, number)) from error
            except DeadKernelError as error:
                raise Failure(f"the kernel died in cell [{number}]") from error
            if cell.cell_type == "code":
                say(".", end="")
    finally:
        client.kc.stop_channels()
        await client.km.shutdown_kernel()


def describe(cell: Any, number: int) -> str:
    """Quotes a failed cell, and what it said about its failure."""
    said = "".join(o.text for o in cell.outputs if o.get("name") == "stderr")
    for output in cell.outputs:
        if output.output_type == "error" and output.evalue not in said:
            said += output.evalue + "\n"
    source = textwrap.indent(cell.source.strip(), "  | ", lambda _: True)
    return f"cell [{number}] failed:\n{source}\n{COLOUR_CODE.sub('', said).rstrip()}"


def write(path: Path, text: str) -> None:
    """Replaces a file so that a reader sees all of it or none."""
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".pushsum-{os.getpid()}")
    try:
        draft.write_text(text, encoding="utf-8", errors="replace")
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def publish(notebook: Any, source: Path, job: dict[str, Any], failed: bool) -> None:
    out = Path(job["out"])
    pages = {Path(task["source"]): Path(task["output"] + ".html") for task in job["tasks"]}
    write(pages[source], export.page(notebook, Site(source, pages[source], out, pages), failed))
    if index.may_write(out):
        write(out / index.NAME, index.page(out))


async def run(task: dict[str, Any], job: dict[str, Any]) -> None:
    source = Path(task["source"])
    original = source.read_bytes()
    notebook = parse(original)
    if edit := task["edit"]:
        notebook.cells[edit["cell"]].source = edit["source"]
    failed = True
    try:
        await execute(notebook, source.parent, job)
        failed = False
    finally:
        tidy.drop_transients(notebook)
        if job["refresh"]:
            tidy.hide_paths(notebook, source.parent, Path(job["workspace"]))
        text = nbformat.writes(notebook) + "\n"
        write(Path(task["output"] + ".ipynb"), text)
        publish(notebook, source, job, failed)
    # An exercise sheet, which internal/cli/sheets stamps, is handed out with no outputs.
    if job["refresh"] and "pushsum_sheet" not in notebook.metadata:
        if source.read_bytes() != original:
            raise Failure("it was edited while it ran, so it was not refreshed")
        write(source, text)


async def main(job: dict[str, Any]) -> int:
    """A signal simply ends this; the kernel's launcher sees that, and stops the kernel."""
    failed = []
    for task in job["tasks"]:
        start = time.monotonic()
        say(task["label"], end=" ")
        try:
            await run(task, job)
            say(f" ok ({time.monotonic() - start:.0f}s)")
        except (Failure, OSError) as failure:
            failed.append(task["label"])
            say(" FAILED\n" + textwrap.indent(str(failure), "    "))
    if failed and len(job["tasks"]) > 1:
        say(f"{len(failed)} of {len(job['tasks'])} notebooks failed: {', '.join(failed)}")
    return EXIT_CELL_FAILED if failed else 0


if __name__ == "__main__":
    sys.exit(asyncio.run(main(json.loads(Path(sys.argv[1]).read_bytes()))))
