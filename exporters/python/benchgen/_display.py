"""Results as text, and as HTML for notebooks. Every value passes through escape."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

MOST_ROWS = 30
# Enough for the longest of the summary's sentences, whose cautions come last.
MOST_CHARACTERS = 1500
LARGEST_PICTURE_BYTES = 250_000
# Notebooks would otherwise set whatever stands between two dollar signs as TeX.
NO_TEX = "tex2jax_ignore mathjax_ignore"


def short(value: Any) -> str:
    text = "" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)
    return text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS] + "…"


def block(*parts: str) -> str:
    return f'<div class="{NO_TEX}" style="max-width:60em">{"".join(parts)}</div>'


def paragraph(text: str, tag: str = "p") -> str:
    return f"<{tag}>{escape(text)}</{tag}>" if text else ""


def folded(title: str, *parts: str) -> str:
    return f'<details><summary style="cursor:pointer">{escape(title)}</summary>{"".join(parts)}</details>' if any(parts) else ""


def cell(value: Any, tag: str = "td") -> str:
    side = "right" if isinstance(value, int | float) else "left"
    wrap = ";white-space:nowrap" if tag == "th" else ""
    return f'<{tag} style="text-align:{side};vertical-align:top{wrap}">{escape(short(value))}</{tag}>'


def table(headings: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> str:
    lines = ["".join(cell(heading, "th") for heading in headings)]
    lines += ["".join(cell(row.get(heading)) for heading in headings) for row in rows[:MOST_ROWS]]
    more = paragraph(f"These are the first {MOST_ROWS} of {len(rows)} rows.") if len(rows) > MOST_ROWS else ""
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>" + more


def table_text(headings: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> str:
    lines = [list(headings), *([short(row.get(heading)) for heading in headings] for row in rows[:MOST_ROWS])]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    more = [f"These are the first {MOST_ROWS} of {len(rows)} rows."] if len(rows) > MOST_ROWS else []
    return "\n".join([*("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines), *more])


def facts(named: Iterable[Mapping[str, str]]) -> str:
    rows = "".join(f"<tr>{cell(fact['name'], 'th')}{cell(fact['value'])}</tr>" for fact in named)
    return f"<table>{rows}</table>" if rows else ""


def facts_text(named: Sequence[Mapping[str, str]]) -> str:
    width = max((len(fact["name"]) for fact in named), default=0)
    return "\n".join(f"{fact['name']:{width}}  {fact['value']}" for fact in named)


def sentences(texts: Sequence[str]) -> str:
    more = [f"There are {len(texts) - MOST_ROWS} more."] if len(texts) > MOST_ROWS else []
    return "".join(paragraph(short(text)) for text in [*texts[:MOST_ROWS], *more])


def picture(svg: Path, description: str) -> str:
    """A drawing as an image, in which nothing can run or restyle the page."""
    if not svg.is_file():
        return ""
    if svg.stat().st_size > LARGEST_PICTURE_BYTES:
        return paragraph(f"{description} is too large to show here. It is in {svg}.")
    data = base64.b64encode(svg.read_bytes()).decode()
    return f'<img alt="{escape(description)}" style="max-width:100%" src="data:image/svg+xml;base64,{data}">'
