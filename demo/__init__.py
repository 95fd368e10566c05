"""A simulated agency whose true answers are known."""
