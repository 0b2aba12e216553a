"""Jobs, their errors, and the results that are not plans."""
