"""Backups, through the command and on real databases."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from zipfile import ZipFile

import pytest

from tests.faults.support import disk_of, small_run
from tests.stored import BACKUP

LATER = {"DJANGO_SETTINGS_MODULE": "tests.operations.later_version"}


def succeeds(process):
    assert process.returncode == 0, process.stderr
    return process.stdout


def refused(process):
    assert process.returncode == 2
    assert "Traceback" not in process.stderr
    return process.stderr


def digests(site):
    return succeeds(site.run(command=(sys.executable, "-m", "tests.operations.dumping")))


def rewritten(file, change):
    """A copy of the stored backup with sound checksums and other contents."""
    with ZipFile(BACKUP) as source, ZipFile(file, "w") as copy:
        contents = json.loads(source.read("contents.json"))
        change(contents)
        for name in source.namelist():
            copy.writestr(name, json.dumps(contents) if name == "contents.json" else source.read(name))
    return file


def test_a_backup_goes_to_the_other_database_and_back(install, tmp_path):
    first, second, third = (install(kind, empty=True) for kind in ("sqlite", "postgresql", "sqlite"))
    succeeds(first.run("restore", BACKUP))
    for source, target in ((first, second), (second, third)):
        file = tmp_path / f"{source.folder.name}.backup"
        assert "hashes of all passwords" in succeeds(source.run("backup", file))
        assert file.stat().st_mode & 0o777 == 0o600
        succeeds(target.run("restore", file))
    assert digests(first) == digests(second) == digests(third)
    assert second.count("run") == first.count("run") > 3
    # New rows must not be given the ids of restored ones.
    second.sql("INSERT INTO traverses_office (name, allows_own_approval, created_at) VALUES ('Next', false, now())")


@pytest.mark.thorough
def test_a_backup_of_a_busy_server_is_of_one_moment(site, install, tmp_path):
    visitor, done, acknowledged = site.serve("--no-worker"), Event(), []

    def work():
        while not done.is_set():
            acknowledged.append(small_run(visitor))

    acknowledged.append(small_run(visitor))
    with ThreadPoolExecutor(1) as pool:
        working, before = pool.submit(work), len(acknowledged)
        made = site.run("backup", tmp_path / "busy.backup")
        done.set()
        working.result()
    succeeds(made)
    other = install("sqlite" if site.url else "postgresql", empty=True)
    succeeds(other.run("restore", tmp_path / "busy.backup"))
    assert other.count("run") == other.count("runcontent") == other.count("event", "action = 'ran'") >= before
    assert other.count("project") == other.count("event", "action = 'created' AND subject = 'Ring'")
    assert other.sql("SELECT * FROM django_session") == []


@pytest.mark.thorough
def test_data_is_replaced_only_when_asked_and_wholly_or_not_at_all(site, tmp_path):
    assert "--replace" in refused(site.run("restore", BACKUP))
    last_table_short = rewritten(tmp_path / "short", lambda contents: contents["tables"][-1].update(rows=99))
    assert "nothing was changed" in refused(site.run("restore", "--replace", last_table_short))
    assert (site.count("user", "username LIKE 'person%'"), site.count("project")) == (3, 0)

    said = succeeds(site.run("restore", "--replace", BACKUP))
    assert (site.count("user", "username LIKE 'person%'"), site.count("project")) == (0, 1)
    [kept] = (file for file in (site.folder / "backups").iterdir() if str(file) in said)
    with ZipFile(kept) as backup:
        assert b"person2" in backup.read("tables/traverses_user")


def test_a_damaged_or_later_backup_is_refused(install, tmp_path):
    site, whole = install(empty=True), BACKUP.read_bytes()
    with ZipFile(BACKUP) as backup:
        at = backup.getinfo("tables/traverses_runcontent").header_offset + 500
    (tmp_path / "flipped").write_bytes(whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :])
    (tmp_path / "cut").write_bytes(whole[:-100])
    for name in ("flipped", "cut"):
        assert "is damaged" in refused(site.run("restore", tmp_path / name))
    later = rewritten(tmp_path / "later", lambda contents: contents.update(version="99.0.0"))
    assert "later version" in refused(site.run("restore", later))
    assert "holds no office" in refused(site.run("backup"))
    assert site.sql("SELECT name FROM sqlite_master") == []


@pytest.mark.thorough
def test_a_backup_that_finds_no_room_leaves_no_file(install, tmp_path):
    site = install("postgresql")
    (folder := tmp_path / "backups").mkdir()
    assert "cannot be written" in refused(site.run("backup", folder, limit=disk_of(2000)))
    assert list(folder.iterdir()) == []


def test_an_upgrade_and_the_way_back(site, install):
    site.sql("UPDATE traverses_office SET name = 'Before the upgrade'")
    site.serve("--no-worker", **LATER)
    site.kill(site.server)
    assert site.sql("SELECT remark FROM traverses_sight") == []
    [before] = (site.folder / "backups").iterdir()
    assert str(before) in site.log.read_text()

    assert "later version" in refused(site.run("serve", "--port", "0"))
    succeeds(site.run("restore", "--replace", before))
    assert site.sql("SELECT name FROM traverses_office") == [("Before the upgrade",)]
    assert site.sql("SELECT code FROM traverses_sight") == []
    [upgraded] = (site.folder / "backups").glob("*before-restore*")
    assert "traverses.9999_later" in refused(site.run("restore", "--replace", upgraded))

    succeeds(site.run("restore", "--replace", BACKUP, **LATER))
    assert site.count("project", "folder = name") == 1
    assert site.count("sight", "remark = 'peg'") > 0
