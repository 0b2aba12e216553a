"""The time network: what it is, how it is built, and one step across a span."""
