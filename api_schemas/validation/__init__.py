"""From what users send to a checked instance. `reading` calls the steps in order."""
