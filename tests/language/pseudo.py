"""A German without Latin letters, in which whatever was not translated stands out."""

import json
import re
from contextlib import contextmanager
from html.parser import HTMLParser

from django.utils.translation import trans_real

_KEPT = re.compile(r"(\{[^{}]*\}|%(?:\(\w+\))?[sd]|<[^>]*>|&\w+;)")
_DATE_FORMAT = re.compile(r"[djmnFMNYHi .,:]+")
_SPOKEN = {"alt", "aria-label", "hx-confirm", "label", "placeholder", "title"}
_IN_A_FIGURE = {"name", "text", "title", "hovertext", "hovertemplate", "ticktext"}


def _disguised(text):
    if _DATE_FORMAT.fullmatch(text) and "Y" in text:
        return text
    parts = _KEPT.split(text)
    return "".join(part if index % 2 else re.sub("[A-Za-z]", "ж", part) for index, part in enumerate(parts))


@contextmanager
def pseudo_german():
    """Django's own texts are disguised too."""
    german = trans_real.translation("de")._catalog
    real = german._catalogs
    german._catalogs = [{key: _disguised(text) for key, text in one.items()} for one in real]
    try:
        yield
    finally:
        german._catalogs = real


def texts_of_figure(part, is_shown=False):
    if isinstance(part, dict):
        for key, value in part.items():
            yield from texts_of_figure(value, key in _IN_A_FIGURE)
    elif isinstance(part, list):
        for value in part:
            yield from texts_of_figure(value, is_shown)
    elif isinstance(part, str) and is_shown:
        yield re.sub(r"<[^>]*>|%\{[^}]*\}", " ", part)


class Page(HTMLParser):
    """What a page shows or speaks, and where it leads."""

    def __init__(self, markup):
        super().__init__()
        self.texts, self.links, self._is_code = [], [], False
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        found = {name: value or "" for name, value in attributes}
        self._is_code = tag in ("script", "style", "code")
        self.texts += [value for name, value in found.items() if name in _SPOKEN]
        if tag == "input" and found.get("type", "text") == "text":
            self.texts.append(found.get("value", ""))
        if found.get("data-figure", "").startswith("{"):
            self.texts += texts_of_figure(json.loads(found["data-figure"]))
        self.links += [found[name] for name in ("href", "hx-get", "data-figure") if found.get(name, "{")[:1] in "/?"]

    def handle_endtag(self, tag):
        self._is_code = False

    def handle_data(self, data):
        if not self._is_code:
            self.texts.append(data.strip())
