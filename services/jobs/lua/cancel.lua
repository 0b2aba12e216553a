#!lua flags=allow-oom
-- Workers see the flag when they renew; the last to let go ends the job.
local job = load(ARGV[1])
if not job or job.owner ~= ARGV[2] then return false end
if is_open(job) then
  set(job, {cancel = 1})
  withdraw(job, 'pdsc:waiting:' .. queue_of(job))
  if tonumber(job.running) == 0 then close(job, 'cancelled') end
end
return call('HGETALL', key(job.id))
