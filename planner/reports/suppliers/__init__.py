"""What suppliers' terms do to a plan: notices, tables and charts."""
