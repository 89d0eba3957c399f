"""The command line. Every run imports all of it, so each command imports its own libraries."""
