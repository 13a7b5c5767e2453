"""From bytes or a Python object to lines, a grid or a tree. Nothing here knows of jobs."""
