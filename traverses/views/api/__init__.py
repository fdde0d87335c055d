"""The JSON API, version 1: one module per resource. A route or a field is never removed, renamed or redefined."""
