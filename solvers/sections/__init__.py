"""Cross-sections: catalogues, parametric shapes, outlines and built-up pairs."""
