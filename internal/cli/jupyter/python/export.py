"""Turns an executed notebook into one HTML page that reads well without a network."""

from typing import Any

from jinja2 import pass_context
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

STYLE = """<style>
math { font-family: "Latin Modern Math", "Cambria Math", "DejaVu Math TeX Gyre", math }
math[display=block] { margin: 0.8em 0 }
pre { tab-size: 4 }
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
    mode = "; mode=display" if display == "block" else ""
    source = tex.replace("</", "< /")
    return (
        f'<span class="MathJax_Preview" style="color:inherit">{mathml}</span>'
        f'<script type="math/tex{mode}">{source}</script>'
    )


class Renderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return with_preview(body, "inline") or super().inline_math(body)

    def block_math(self, body: str) -> str:
        return with_preview(body, "block") or super().block_math(body)


@pass_context
def markdown(context: Any, source: str) -> str:
    renderer = Renderer(escape=False, attachments=context.get("cell", {}).get("attachments", {}))
    return str(MarkdownWithMath(renderer=renderer).render(source))


def page(notebook: Any, title: str) -> str:
    exporter = HTMLExporter(filters={"markdown2html": markdown})
    html, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": title}})
    return str(html).replace("</head>", STYLE + "</head>", 1)
