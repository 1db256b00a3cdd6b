"""The checks and number types around the public graph-cut solvers."""
