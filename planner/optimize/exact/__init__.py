"""The full model in SCIP, which every shortcut is tested against."""
