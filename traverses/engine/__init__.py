"""Survey + Options -> Result, in metres and radians. No Django and no files."""
