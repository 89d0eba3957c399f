"""The Data page: uploads, what was understood of them, faults and the table editor."""
