"""Other pictures of the same scene as sources: a second shot, or the other frames of a video."""
