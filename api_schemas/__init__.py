"""The public data model and its validation."""
