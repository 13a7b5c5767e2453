"""For a class: figures, exercises with their solutions, and marking."""
