"""The neutral model that every mapper makes, and the result tree that every export reads."""
