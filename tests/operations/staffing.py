"""python -m tests.operations.staffing N: make an office of N people, and print the keys of their sessions."""

import json
import os
import sys

import django

if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "surveyweb.settings"
    django.setup()
    from django.test import Client

    from surveyweb.upgrading import upgrade
    from traverses.models import Membership, Office, User

    upgrade()
    office, sessions = Office.objects.create(name="Survey office", founded_installation=True), []
    for number in range(int(sys.argv[1])):
        user, client = User.objects.create_user(f"person{number}"), Client()
        Membership.objects.create(user=user, office=office, role="supervisor" if number else "administrator")
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        sessions.append(client.session.session_key)
    print(json.dumps(sessions))
