"""What people type, checked and turned into metres and radians."""
