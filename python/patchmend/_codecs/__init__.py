"""Codecs and metadata: from bytes to a picture, and back."""
