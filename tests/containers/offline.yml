# The only change that the tests make to docker-compose.yml: while Redis is dead, look-ups of its
# name go no further than the container.
services:
  api: {dns: [127.0.0.1]}
  worker: {dns: [127.0.0.1]}
