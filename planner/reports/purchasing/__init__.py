"""Purchase orders as they go out to suppliers."""
