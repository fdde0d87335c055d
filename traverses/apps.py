from django.apps import AppConfig
from django.utils import translation

from traverses.language import translator


class TraversesConfig(AppConfig):
    name = "traverses"

    def ready(self) -> None:
        translator.gettext = translation.gettext
        translator.ngettext = translation.ngettext
        translator.pgettext = translation.pgettext
        translator.decimal_mark = lambda: "," if translation.get_language() == "de" else "."
