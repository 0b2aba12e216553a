#!lua flags=allow-oom
local job = load(ARGV[1])
if not job or job.owner ~= ARGV[2] then return 0 end
if is_open(job) then close(job, 'cancelled') end
for _, suffix in ipairs(DATA) do call('DEL', key(job.id, suffix)) end
if job.once then call('DEL', idempotency_key(job.owner, job.once)) end
call('ZREM', 'pdsc:jobs:' .. job.owner, job.id)
call('ZREM', 'pdsc:webhooks', job.id)
return 1
