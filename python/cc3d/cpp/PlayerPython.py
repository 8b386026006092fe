"""Projects import this for the graphical player, and use nothing of it."""
