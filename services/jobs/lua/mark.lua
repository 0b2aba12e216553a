#!lua flags=allow-oom
-- A write for WAIT to follow: a replica that has it has all that came before. Gives the job's status.
call('INCR', 'pdsc:serial')
return call('HGET', key(ARGV[1]), 'status')
