"""Step logs: writing them, reading them, and checking them again."""
