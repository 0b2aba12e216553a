#!lua flags=allow-oom
local job = load_for(ARGV[2], ARGV[1])
if not job then return 0 end
if is_open(job) then close(job, 'cancelled') end
for _, suffix in ipairs(DATA) do call('DEL', key(job.id, suffix)) end
if job.once then call('DEL', idempotency_key(job.owner, job.once)) end
call('ZREM', index_of(job.owner), job.id)
forget(job.id)
call('ZREM', 'pdsc:webhooks', job.id)
return 1
