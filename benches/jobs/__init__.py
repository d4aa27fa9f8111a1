"""One module for each job. Each has `run`, which yields rows of the report."""
