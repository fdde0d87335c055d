"""The application: engine, formats, stored data and pages."""
