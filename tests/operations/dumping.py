"""python -m tests.operations.dumping: print a digest of each of the product's tables, as the models read it."""

import hashlib
import os

import django
import msgspec

if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "surveyweb.settings"
    django.setup()
    from tests.web.support import stored_state

    for model, rows in stored_state().items():
        print(model, len(rows), hashlib.sha256(msgspec.json.encode(rows, order="sorted")).hexdigest())
