"""The model in SCIP: its one full statement, which every shortcut is tested against."""
