"""What a run returns: answers, their certificates, and the reason for a bound in words."""
