"""The library's LaTeX, which is for a paper, as a notebook can show it."""
from __future__ import annotations

import re

LONGEST = 20_000  # characters; MathJax takes seconds over more
FOR_PAGES_ONLY = re.compile(
    r"^%.*\n|\{\\allowdisplaybreaks\n|(?<=\\end\{align\*\})\}|\\(noindent|par|smallskip)\b ?|\\\w+\{flushleft\}\n",
    re.MULTILINE)


def for_notebook(latex: str) -> str | None:
    """None leaves a long one to its plain repr."""
    return FOR_PAGES_ONLY.sub("", latex) if len(latex) <= LONGEST else None
