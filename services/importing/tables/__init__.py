"""Workbooks and CSV files: from cells as people type them to the parts of an instance."""
