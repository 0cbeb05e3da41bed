"""Reinforced concrete: mechanics that all codes share, and one folder for each code."""
