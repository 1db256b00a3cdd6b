"""Guides: the pictures of 4 or 8 bytes a pixel that methods match on."""
