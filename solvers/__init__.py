"""The engineering. Forces in N, lengths in mm, stresses in MPa."""
