"""Section tables, made by `generate.py`."""
