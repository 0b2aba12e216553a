"""What a plan says, in words and tables. The terminal shows it too, so it loads no charts."""
