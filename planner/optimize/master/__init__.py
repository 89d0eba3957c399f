"""The restricted master LP, column generation and the Lagrangian bound."""
