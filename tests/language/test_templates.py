"""No template holds a text that is not marked for translation."""

import re
from html.parser import HTMLParser

import pytest
from django.template.base import Lexer, TokenType

from tests.language.catalogue import ROOT

# The API is English.
TEMPLATES = [path for path in sorted((ROOT / "templates").rglob("*.html")) if path.parent.name != "api"]
_SPOKEN = {"alt", "aria-label", "aria-description", "hx-confirm", "hx-prompt", "label", "placeholder", "title"}
_FOR_SCRIPTS = {"data-figure", "data-linked", "data-copy", "data-when", "data-unless"}
_UNSEEN = re.compile(r"{% (blocktranslate|block width|comment)\b.*?{% end(?:\1|block) %}", re.DOTALL)
_ARGUMENT = re.compile(r"""(?:\|(?:default|default_if_none|yesno|date):|\btitle=)(["'])(.*?)\1""")
_SAME_EVERYWHERE = re.compile(r"Surveyweb|EPSG|^,yes$")


class _Texts(HTMLParser):
    def __init__(self):
        super().__init__()
        self.found = []

    def handle_data(self, data):
        self.found.append(data)

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if value and (name in _SPOKEN or (name.startswith("data-") and name not in _FOR_SCRIPTS)):
                self.found.append(value)


def unmarked(source):
    source = re.sub(r'<input type="hidden"[^>]*>', "", source)
    tokens, texts = Lexer(_UNSEEN.sub("", source)).tokenize(), _Texts()
    texts.feed("".join(token.contents for token in tokens if token.token_type == TokenType.TEXT))
    texts.close()
    code = [token.contents for token in Lexer(source).tokenize() if token.token_type != TokenType.TEXT]
    arguments = [text for contents in code for _, text in _ARGUMENT.findall(contents)]
    return [text.strip() for text in texts.found + arguments if re.search(r"[^\W\d_]{2}|[MFN] Y", _plain(text))]


def _plain(text):
    return _SAME_EVERYWHERE.sub("", text)


def test_every_text_is_marked():
    found = {path.relative_to(ROOT).as_posix(): unmarked(path.read_text(encoding="utf-8")) for path in TEMPLATES}
    assert {name: texts for name, texts in found.items() if texts} == {}


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ('<p>{% translate "Marked" %} {{ name }} forgotten</p>', "forgotten"),
        ("{% blocktranslate %}Marked{% endblocktranslate %}{% block title %}Title{% endblock %}", "Title"),
        ('<input class="wide" aria-label="Role of {{ name }}">', "Role of"),
        ('<button data-copied="Copied"></button>', "Copied"),
        ('{{ rule|default:"None" }}{{ rule|default:_("Marked") }}', "None"),
        ('{{ day|date:"j M Y" }}', "j M Y"),
        ('{% include "parts/new_link.html" with title="The link" %}', "The link"),
    ],
)
def test_a_forgotten_text_is_found(source, text):
    assert unmarked(source) == [text]
