"""Bring the German catalogue up to date with the source, and compile it: python -m tests.language.catalogue

Django's makemessages and compilemessages would do the same, but need GNU gettext.
"""

import io
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.conf import settings
from django.utils.translation import templatize

from traverses.reports.messages import MESSAGES

ROOT = Path(__file__).resolve().parents[2]
SOURCE = ROOT / "traverses/locale/de/LC_MESSAGES/django.po"
COMPILED = SOURCE.with_suffix(".mo")

# Babel's own header names a translator and a team that do not exist.
_HEADER = rb"""# Surveyweb in German.
msgid ""
msgstr ""
"Project-Id-Version: Surveyweb\n"
"POT-Creation-Date: 2026-12-21 12:00+0000\n"
"Language: de\n"
"Plural-Forms: nplurals=2; plural=(n != 1);\n"
"Content-Type: text/plain; charset=utf-8\n"

"""
_ONE = dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop"))
_PLURAL = dict.fromkeys(("ngettext", "ngettext_lazy"), (1, 2))
_IN_CONTEXT = dict.fromkeys(("pgettext", "pgettext_lazy"), ((1, "c"), 2))


def _sources():
    for package in ("surveyweb", "traverses"):
        for path in sorted((ROOT / package).rglob("*.py")):
            yield path, path.read_text(encoding="utf-8")
    for path in sorted((ROOT / "templates").rglob("*.html")):
        # What templatize leaves of the markup is no Python; its indentation would trouble the tokenizer.
        yield path, "\n".join(line.strip() for line in templatize(path.read_text(encoding="utf-8")).splitlines())


def extracted():
    """A catalogue of every marked text, without translations."""
    found = Catalog(locale="de", project="Surveyweb", fuzzy=False, header_comment="# Surveyweb in German.")
    for text in MESSAGES.values():
        found.add(text, locations=[("traverses/reports/messages", None)])
    for path, source in _sources():
        for _, text, _, context in extract("python", io.BytesIO(source.encode()), _ONE | _PLURAL | _IN_CONTEXT):
            found.add(text, locations=[(path.relative_to(ROOT).as_posix(), None)], context=context)
    return found


def stored():
    with SOURCE.open("rb") as file:
        return read_po(file)


def compiled(catalogue):
    output = io.BytesIO()
    write_mo(output, catalogue)
    return output.getvalue()


def save(catalogue):
    output = io.BytesIO()
    write_po(output, catalogue, width=120, ignore_obsolete=True, omit_header=True)
    SOURCE.write_bytes(_HEADER + output.getvalue())
    COMPILED.write_bytes(compiled(stored()))


def updated():
    catalogue = stored()
    catalogue.update(extracted(), no_fuzzy_matching=True, update_creation_date=False)
    return catalogue


def untranslated(catalogue):
    return [
        one for one in catalogue if one.id and (one.fuzzy or not all(one.string if one.pluralizable else [one.string]))
    ]


if __name__ == "__main__":
    settings.configure()
    save(catalogue := updated())
    print(f"Texts without a translation in {SOURCE.relative_to(ROOT)}: {len(untranslated(catalogue))}")
