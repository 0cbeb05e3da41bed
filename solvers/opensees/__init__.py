"""OpenSees, which always runs in a child process."""
