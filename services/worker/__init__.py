"""Workers: take an id from Celery, claim it, call the solver, store what comes of it."""
