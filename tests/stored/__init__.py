"""Data as the first release stored it. Every later version must open it, and compute the same."""

from pathlib import Path

BACKUP = Path(__file__).with_name("office.backup")
ARCHIVE = Path(__file__).with_name("project.surveyweb")
