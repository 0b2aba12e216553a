"""What-if studies: their form, their points and their summary."""
