"""Small helpers that the whole toolkit shares. None of them knows of jobs or machines."""
