"""The instance as arrays, and what given decisions cost by the formulas."""
