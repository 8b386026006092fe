"""The link to simpipe, and the objects that stand for its cells, sites and fields."""
