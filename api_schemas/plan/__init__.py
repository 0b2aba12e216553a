"""The answer to an instance."""
