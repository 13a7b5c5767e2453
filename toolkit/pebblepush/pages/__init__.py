"""The step-through page: a real run of the reference, recorded and drawn."""
