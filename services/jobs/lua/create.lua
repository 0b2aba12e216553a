-- Store a job and offer its first part. Without a shebang, a full Redis refuses the first
-- write and lets the reads before it pass: a repeated submission still finds its job.
local job, input = cjson.decode(ARGV[1]), ARGV[2]
local most_queued, most_per_owner = tonumber(ARGV[3]), tonumber(ARGV[4])
-- In bytes, 0 for none. Under a `capacity`, an owner may store as much as is still free.
local quota, capacity = tonumber(ARGV[5]), tonumber(ARGV[6])
-- Results can outgrow their estimates. Past this multiple of its share, an owner's jobs fail.
local OVERDRAFT = 1.5

local once = job.once and idempotency_key(job.owner, job.once)
local earlier = once and call('GET', once)
if earlier and call('EXISTS', key(earlier)) == 1 then
  if call('HGET', key(earlier), 'fingerprint') ~= job.fingerprint then return {'differs'} end
  return {'repeated', view(earlier)}
end
if call('SCARD', 'pdsc:queued:' .. job.owner) >= most_per_owner then return {'owner-full'} end
if call('SCARD', 'pdsc:queued') >= most_queued then return {'queue-full'} end

forget_expired(100)
if quota > 0 or capacity > 0 then
  local allowed = quota
  if quota == 0 then
    allowed = capacity
    for _, bytes in ipairs(call('HVALS', 'pdsc:stored')) do allowed = allowed - bytes end
  end
  local stored = tonumber(call('HGET', 'pdsc:stored', job.owner) or 0)
  local needed = job.reserved + RECORD_BYTES
  if stored + needed > allowed then return {'over-quota', stored, needed, math.max(allowed, 0)} end
  -- Under a capacity, what is stored and what is free meet halfway.
  job.ceiling = math.floor(OVERDRAFT * (quota > 0 and quota or (stored + allowed) / 2))
end

call('ZADD', index_of(job.owner), call('INCR', 'pdsc:serial'), job.id)
call('SET', key(job.id, ':input'), input)
if once then call('SET', once, job.id) end
set(job, job)
set(job, {
  format = FORMAT, created_at = now, expires_at = now + job.retention,
  attempts = 0, running = 0, done = 0, offered = 1,
})
set_status(job, 'queued')
offer(job, 0)
account(job)
count('owner_jobs_submitted ' .. job.owner)
count('jobs_submitted ' .. job.kind)
return {'created', view(job.id)}
