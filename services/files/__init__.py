"""Spreadsheets and schedules in; CSV, workbooks and reports out."""
