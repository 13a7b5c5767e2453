"""What Python callers pass, checked and put into plain forms."""
