"""The same jobs, done with other software."""
