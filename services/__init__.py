"""The API, the job store, the workers, file formats and the all-in-one server."""
