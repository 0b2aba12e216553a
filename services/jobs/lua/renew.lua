#!lua flags=allow-oom
-- Called several times a second, so it writes only what has changed or is running out.
local id, part, token, lease, progress = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4]), ARGV[5]
local job = held(id, part, token)
if not job then return 'lost' end
if call('ZSCORE', 'pdsc:leases', task(id, part)) - now < 0.8 * lease then
  call('ZADD', 'pdsc:leases', now + lease, task(id, part))
end
if progress ~= '' and progress ~= job.progress then set(job, {progress = progress}) end
return job.cancel and 'cancelled' or 'held'
