"""The modules that projects import."""
