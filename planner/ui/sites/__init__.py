"""The Sites page, and the choice of one site."""
