"""Read a report or a brief without a browser."""

import re
from html import unescape


def text_of(path, start="<main", end="</main>"):
    page = path.read_text(encoding="utf-8")
    part = page[page.index(start) : page.index(end, page.index(start))]
    return " ".join(unescape(re.sub("<[^>]*>", " ", part)).split())
