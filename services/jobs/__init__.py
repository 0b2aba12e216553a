"""The job record in Redis and its state machine. No other package knows a Redis key."""
