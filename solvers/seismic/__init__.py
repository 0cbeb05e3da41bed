"""Braced frames and their capacity design, to AISC 341-22 and Iranian practice."""
