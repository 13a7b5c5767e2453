"""Seeded problem sheets, small enough to do by hand, with their worked solutions."""
