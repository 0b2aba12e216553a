-- Store a job and offer its first part. Without a shebang, a full Redis refuses the first
-- write and lets the reads before it pass: a repeated submission still finds its job.
local job, input = cjson.decode(ARGV[1]), ARGV[2]
local most_queued, most_per_owner = tonumber(ARGV[3]), tonumber(ARGV[4])

local once = job.once and idempotency_key(job.owner, job.once)
local earlier = once and call('GET', once)
if earlier and call('EXISTS', key(earlier)) == 1 then
  if call('HGET', key(earlier), 'fingerprint') ~= job.fingerprint then return {'differs'} end
  return {'repeated', call('HGETALL', key(earlier))}
end
if call('SCARD', 'pdsc:queued:' .. job.owner) >= most_per_owner then return {'owner-full'} end
if call('SCARD', 'pdsc:queued') >= most_queued then return {'queue-full'} end

local serial, index = call('INCR', 'pdsc:serial'), 'pdsc:jobs:' .. job.owner
-- Records expire by themselves; each new job clears a few of them out of the index.
for _, old in ipairs(call('ZRANGE', index, 0, 3)) do
  if call('EXISTS', key(old)) == 0 then call('ZREM', index, old) end
end
call('ZADD', index, serial, job.id)
call('SET', key(job.id, ':input'), input)
if once then call('SET', once, job.id) end
set(job, job)
set(job, {
  format = FORMAT, created_at = now, expires_at = now + job.retention,
  attempts = 0, running = 0, done = 0, offered = 1,
})
set_status(job, 'queued')
offer(job, 0)
count('jobs_submitted ' .. job.kind)
return {'created', call('HGETALL', key(job.id))}
