"""Sharing out money and space that cannot carry every floor."""
