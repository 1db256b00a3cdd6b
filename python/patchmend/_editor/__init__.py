"""The brush: an editor on arrays, the server that offers it, and its page."""
