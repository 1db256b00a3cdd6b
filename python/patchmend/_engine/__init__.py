"""What every method works on: the canvas, the job, and its guides."""
