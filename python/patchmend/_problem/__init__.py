"""From the caller's arguments to a `Problem`, and from a `Fill` to the caller's kind of picture."""
