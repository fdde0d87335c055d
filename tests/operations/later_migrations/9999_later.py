import pkgutil

from django.db import migrations, models

import traverses.migrations


def fill(apps, schema_editor):
    apps.get_model("traverses", "Project").objects.update(folder=models.F("name"))


class Migration(migrations.Migration):
    dependencies = [("traverses", max(one.name for one in pkgutil.iter_modules(traverses.migrations.__path__)))]
    operations = [
        migrations.RenameField("Sight", "code", "remark"),
        migrations.AddField("Project", "folder", models.TextField(default="")),
        migrations.RunPython(fill),
    ]
