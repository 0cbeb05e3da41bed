"""Steel members, one folder for each code."""
