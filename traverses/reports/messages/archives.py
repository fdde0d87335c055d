"""Why a project archive, or another job, cannot be done."""

MESSAGES = {
    "archive_unknown": "this is not a project archive of Surveyweb, or only the start of one; export the project again",
    "archive_later": "this archive was made by Surveyweb {version}; upgrade this installation to import it",
    "archive_damaged": (
        "this archive is damaged, or was changed after it was made ({part}); nothing was stored; export the project "
        "again"
    ),
    "archive_too_large": (
        "an archive may have {limit} MB, and unpack to {unpacked} MB with no part above {member} MB; move a project of "
        "this size with a backup of the installation"
    ),
    "job_subject_gone": "the computation has been deleted since",
}
