"""A project as plain immutable data: its records, its builder and its validation."""
