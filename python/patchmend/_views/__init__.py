"""Other pictures of the same scene as sources, and how one picture is registered on another."""
