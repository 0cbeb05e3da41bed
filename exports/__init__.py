"""The result tree becomes files and terminal output."""
