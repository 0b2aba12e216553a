"""Child processes: `supervised` for the service's own parts, `pool` for all work handed off."""
