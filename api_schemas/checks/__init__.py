"""The steps of `read_instance`."""
