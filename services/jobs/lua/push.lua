#!lua flags=allow-oom
-- Celery's LPUSH, which a full Redis would refuse even though accepted jobs must go on.
return call('LPUSH', ARGV[1], ARGV[2])
