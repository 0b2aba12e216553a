#!lua flags=allow-oom
-- Workers see the flag when they renew; the last to let go ends the job.
local job = load_for(ARGV[2], ARGV[1])
if not job then return false end
if is_open(job) then
  set(job, {cancel = 1})
  for part = 0, job.offered - 1 do withdraw(job, part) end
  if tonumber(job.running) == 0 then close(job, 'cancelled') end
end
return view(job.id)
