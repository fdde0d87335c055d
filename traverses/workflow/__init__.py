"""The transitions of stored data. Each is one atomic function with keyword arguments."""
