"""One item alone: a dynamic programme over its stock level."""
