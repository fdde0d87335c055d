import gettext
import io
import re
from collections import Counter

import pytest

from tests.language import catalogue

_PLACEHOLDER = re.compile(r"\{[^{}]*\}|%\(\w+\)[sd]|%%|</?\w+[^>]*>")


@pytest.fixture(scope="module")
def german():
    return catalogue.updated()


def test_every_text_is_translated(german):
    """To mend it, run `python -m tests.language.catalogue`, fill in django.po, and run it again."""
    assert [message.id for message in catalogue.untranslated(german)] == []


def test_a_translation_keeps_the_placeholders_and_the_markup(german):
    for message in (message for message in german if message.id):
        pairs = zip(message.id, message.string, strict=True) if message.pluralizable else [(message.id, message.string)]
        for english, translated in pairs:
            assert Counter(_PLACEHOLDER.findall(translated)) == Counter(_PLACEHOLDER.findall(english)), english


def test_the_compiled_catalogue_is_up_to_date(german):
    shipped, fresh = catalogue.COMPILED.read_bytes(), catalogue.compiled(german)
    texts = [gettext.GNUTranslations(io.BytesIO(data))._catalog | {"": ""} for data in (shipped, fresh)]
    assert texts[0] == texts[1]
