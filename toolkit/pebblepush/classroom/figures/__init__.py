"""One step of a run as a still picture, for slides and notes."""
