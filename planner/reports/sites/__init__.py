"""A district's transfers and stock, as words, tables and JSON."""
