"""Why a result cannot be exported."""

MESSAGES: dict[str, str] = {}
