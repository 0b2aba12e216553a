"""Solving many related instances, with shared work done once."""
