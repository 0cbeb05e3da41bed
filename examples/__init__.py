"""Example models, and the script that makes them."""
