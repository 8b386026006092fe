"""SteppableBasePy, a topic to a file."""
