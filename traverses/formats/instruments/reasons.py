"""Why a line was passed over. These are the keys of FieldFile.skipped, translated where they are shown."""

from traverses.language import gettext_noop

BEFORE_DATA = gettext_noop("text before the data")
COMMENT = gettext_noop("comments")
DAMAGED = gettext_noop("damaged")
DELETED = gettext_noop("deleted or switched off")
DERIVED = gettext_noop("means and computed values")
FEATURE_CODE = gettext_noop("feature codes")
GNSS = gettext_noop("GNSS records")
LEVELLING = gettext_noop("levelling")
NO_READING = gettext_noop("without a target or a reading")
OFFSET = gettext_noop("offsets")
OTHER_KIND = gettext_noop("kinds that are not read")
SETTINGS = gettext_noop("job details and settings")
