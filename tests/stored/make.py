"""python -m tests.stored.make writes the stored data anew. Once it is released, add files and never replace these."""

import os

import django

from tests.stored import ARCHIVE, BACKUP

if __name__ == "__main__":
    os.environ.pop("DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from surveyweb.backups.making import write_backup
    from surveyweb.upgrading import upgrade
    from tests.stored.sample import sample_project
    from traverses.workflow.archives.exporting import export_project

    upgrade()
    ARCHIVE.write_bytes(export_project(sample_project()))
    write_backup(BACKUP).chmod(0o644)
