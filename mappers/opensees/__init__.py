"""OpenSees models and results: scripts, a live domain, or printModel JSON with recorders."""
