"""Starting coordinates, found from the observations alone."""
