from django.apps import AppConfig


class TraversesConfig(AppConfig):
    name = "traverses"
