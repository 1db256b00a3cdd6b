"""Pictures in files: reading, naming the hole, writing, and batches."""
