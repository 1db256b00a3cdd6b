"""Workflows on files: naming the hole, one file, a batch, and reports."""
