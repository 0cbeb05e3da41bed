"""The IFC structural analysis view."""
