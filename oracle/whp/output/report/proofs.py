"""Proof pages as HTML with MathML, linked to each other inside one document."""

import posixpath
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from whp.claims import sources
from whp.output.report.formulas import mathml


@dataclass(frozen=True)
class Proof:
    title: str
    html: Markup


def anchor(file: str, heading: str = "") -> str:
    """The id of a file, or of a heading in it. A heading is shortened as GitHub does it."""
    slug = re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
    return re.sub(r"\W", "-", file) + (f"--{slug}" if slug else "")


def _math(tex: str, options: dict[str, Any]) -> str:
    return mathml(tex, "block" if options["display_mode"] else "inline")


_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False})
    .enable("table")
    .disable("image")
    .use(dollarmath_plugin, renderer=_math, allow_labels=False)
)


def _parse(page: str) -> list[Token]:
    tokens = _MARKDOWN.parse(sources.read(page))
    for token in tokens:
        if token.type == "fence" and token.info == "math":
            token.type = "math_block"
    return tokens


def _links(page: str, tokens: Sequence[Token]) -> Iterator[tuple[Token, Token, str, str]]:
    """The two ends of each link, with the file and the heading that it points to."""
    inline = [child for token in tokens for child in token.children or ()]
    ends = [child for child in inline if child.type in ("link_open", "link_close")]
    for start, end in zip(ends[::2], ends[1::2], strict=True):
        path, _, heading = str(start.attrs["href"]).partition("#")
        file = posixpath.normpath(posixpath.join(posixpath.dirname(page), path)) if path else page
        yield start, end, file, heading


def render(pages: Sequence[str], code: Collection[str]) -> dict[str, Proof]:
    """These pages and the ones that they link. A link to anything else becomes its text."""
    parsed = {page: _parse(page) for page in pages}
    linked = {file for page in pages for _, _, file, _ in _links(page, parsed[page])}
    parsed |= {page: _parse(page) for page in sources.pages() if page in linked - {*pages}}
    ids = {anchor(file) for file in [*parsed, *code]}
    for page, tokens in parsed.items():
        for token, content in zip(tokens, [*tokens[1:], tokens[-1]], strict=True):
            if token.type == "heading_open" and (id := anchor(page, content.content)) not in ids:
                ids.add(id)
                token.attrs["id"] = id
            if token.type.startswith("heading_"):
                token.tag = f"h{min(int(token.tag[1]) + 2, 6)}"
    for page, tokens in parsed.items():
        for start, end, file, heading in _links(page, tokens):
            if targets := [id for id in (anchor(file, heading), anchor(file)) if id in ids]:
                start.attrs = {"href": f"#{targets[0]}"}
            else:
                start.hidden = end.hidden = True
    return {
        page: Proof(tokens[1].content, _html(tokens[3:]))  # the first three are the title
        for page, tokens in parsed.items()
    }


def _html(tokens: Sequence[Token]) -> Markup:
    return Markup(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}))
