"""Reductions that shrink a time network and keep an optimal plan."""
