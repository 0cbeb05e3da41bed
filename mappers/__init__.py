"""Files become a `Structure`, or rows of components."""
