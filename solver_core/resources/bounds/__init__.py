"""Lower bounds that know about resources."""
