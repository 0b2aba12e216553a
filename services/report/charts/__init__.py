"""Drawings as inline SVG. Only this package loads Matplotlib."""
