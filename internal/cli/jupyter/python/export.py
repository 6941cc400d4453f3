"""Turns an executed notebook into one HTML page that reads well without a network."""

import re
from typing import Any

import index
from jinja2 import pass_context
from links import Site
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

# Chromium ignores MathML's columnalign, and nbconvert cuts long lines of code off.
STYLE = """<style>
math { font-family: "Latin Modern Math", "Cambria Math", "DejaVu Math TeX Gyre", math }
math[display=block] { margin: 0.8em 0 }
mtd[columnalign=left] { text-align: -webkit-left; padding-left: 0 }
mtd[columnalign=right] { text-align: -webkit-right; padding-right: 0 }
pre { tab-size: 4 }
.jp-InputArea-editor .highlight pre { white-space: pre-wrap !important; overflow-wrap: anywhere }
.pushsum-index { font: 13px system-ui, sans-serif; color: #1976d2 }
</style>
"""


def with_preview(tex: str, display: str) -> str | None:
    """MathML, which browsers show unaided and MathJax replaces once it has loaded."""
    try:
        from latex2mathml.converter import convert

        # It knows the starred environment, but not the one that MathJax users write.
        mathml = convert(tex.replace("{aligned}", "{align*}"), display=display)
    except Exception:  # noqa: BLE001 - it may be absent, and its errors share no base class
        return None
    # With a namespace, nbconvert would rename the tags of a formula in a heading.
    mathml = re.sub(r' xmlns="[^"]*"', "", mathml, count=1)
    mode = "; mode=display" if display == "block" else ""
    source = tex.replace("</", "< /")
    return (
        f'<span class="MathJax_Preview" style="color:inherit">{mathml}</span>'
        f'<script type="math/tex{mode}">{source}</script>'
    )


class Renderer(IPythonRenderer):
    site: Site

    def link(self, text: str, url: str, title: str | None = None) -> str:
        address = self.site.follow(url)
        return text if address is None else super().link(text, address, title)

    def inline_math(self, body: str) -> str:
        return with_preview(body, "inline") or super().inline_math(body)

    def block_math(self, body: str) -> str:
        return with_preview(body, "block") or super().block_math(body)


def title_of(notebook: Any) -> str | None:
    prose = (cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading = re.match(r"\s*# +(.+)", next(prose, ""))
    return heading[1].strip() if heading else None


def page(notebook: Any, site: Site, failed: bool) -> str:
    @pass_context
    def markdown(context: Any, source: str) -> str:
        attachments = context.get("cell", {}).get("attachments", {})
        renderer = Renderer(escape=False, attachments=attachments)
        renderer.site = site
        return str(MarkdownWithMath(renderer=renderer).render(source))

    title = title_of(notebook) or site.source.stem
    exporter = HTMLExporter(filters={"markdown2html": markdown})
    html = str(exporter.from_notebook_node(notebook, {"metadata": {"name": title}})[0])
    html = html.replace("<title>", index.mark(title, failed) + "<title>", 1)
    html = html.replace("</head>", STYLE + "</head>", 1)
    if not index.may_write(site.out):
        return html
    home = f'<a class="pushsum-index" href="{site.address(site.out / index.NAME)}">All notebooks</a>'
    return html.replace("<main>", f"<nav>{home}</nav><main>", 1)
