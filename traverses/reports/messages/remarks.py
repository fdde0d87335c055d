"""Remarks on how observations were weighted."""

MESSAGES = {
    "levelling_weighted": (
        "levelled sections without a standard error were weighted by their length or their number of turns, with "
        "{sd:length} for one of mean length; add standard errors to the L lines to change that"
    ),
}
