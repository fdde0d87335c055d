"""A project as one file that another installation imports whole. `layout` defines the format."""
