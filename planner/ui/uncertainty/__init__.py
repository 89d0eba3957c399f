"""The parts of the Demand and Risk pages."""
