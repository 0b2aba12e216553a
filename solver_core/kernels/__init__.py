"""The loops that Numba compiles. They see flat arrays only, and never call back into Python."""
