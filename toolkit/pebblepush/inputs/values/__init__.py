"""What one cell holds: a number, a duration, a size, a mark or a list of names."""
