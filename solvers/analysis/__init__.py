"""The direct-stiffness frame solver."""
