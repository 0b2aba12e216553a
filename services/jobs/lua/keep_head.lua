#!lua flags=allow-oom
-- Keep what was worked out from an ended sweep's rows, for as long as the sweep itself.
local job = load(ARGV[1])
if job and not is_open(job) then
  call('SET', key(job.id, ':result'), ARGV[2], 'PXAT', job.expires_at)
  account(job)
end
