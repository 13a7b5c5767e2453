"""From an instance to a verified answer, by the paper and by what `tighten` adds to it."""
