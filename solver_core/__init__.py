"""Instance in, plan out."""
