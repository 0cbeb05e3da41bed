"""Tables of components, one a row."""
