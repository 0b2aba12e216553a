-- Letting go of a part, and ending a job.
-- An unfinished part that has been offered is in `waiting` or in `leases`, never in both.

local MAX_ATTEMPTS = 3
local DURATION_BUCKETS = {0.01, 0.1, 1, 10, 60, 300, 1800, 7200}

-- The job, if the token is still that of the part's claim.
local function held(id, part, token)
  return call('HGET', key(id, ':parts'), part .. ':token') == token and load(id) or nil
end

local function unclaim(job, part)
  call('ZREM', 'pdsc:leases', task(job.id, part))
  call('HDEL', key(job.id, ':parts'), part .. ':token', part .. ':holder')
  set(job, {running = job.running - 1})
end

local function observe_duration(job)
  local seconds, bound = (now - job.started_at) / 1000, '+Inf'
  for i = #DURATION_BUCKETS, 1, -1 do
    if seconds <= DURATION_BUCKETS[i] then bound = DURATION_BUCKETS[i] end
  end
  count('job_duration ' .. job.kind .. ' ' .. bound)
  count('job_duration ' .. job.kind .. ' sum', seconds)
  count('owner_job_seconds ' .. job.owner, seconds)
end

local function fall_back_on_checkpoint(job)
  if job.checkpoint and not job.has_result then
    call('RENAME', key(job.id, ':checkpoint'), key(job.id, ':result'))
    set(job, {has_result = 1, progress = job.checkpoint, outcome = 'feasible'})
  end
end

-- The one way into a final status. It voids every claim, so nothing is written afterwards.
local function close(job, status)
  for part = 0, job.offered - 1 do
    withdraw(job, part)
    call('ZREM', 'pdsc:leases', task(job.id, part))
  end
  fall_back_on_checkpoint(job)
  call('DEL', key(job.id, ':parts'), key(job.id, ':done'), key(job.id, ':checkpoint'))
  set_status(job, status)
  set(job, {finished_at = now, expires_at = now + job.retention, running = 0})
  account(job)
  for _, suffix in ipairs(DATA) do call('PEXPIREAT', key(job.id, suffix), job.expires_at) end
  if job.once then call('PEXPIREAT', idempotency_key(job.owner, job.once), job.expires_at) end
  if job.callback_url then
    set(job, {webhook_due = now})
    call('ZADD', 'pdsc:webhooks', now, job.id)
  end
  count('jobs_finished ' .. job.kind .. ' ' .. status)
  count('owner_jobs_finished ' .. job.owner .. ' ' .. status)
  if job.started_at then observe_duration(job) end
  -- An ACL may forbid the channel. Those who wait then poll.
  redis.pcall('PUBLISH', 'pdsc:ended', job.id)
end

-- Take a part from its worker unfinished. With a `problem` that costs an attempt.
local function take_back(job, part, problem)
  local parts = key(job.id, ':parts')
  unclaim(job, part)
  if job.cancel then
    if job.running == 0 then close(job, 'cancelled') end
    return
  end
  if not problem then
    call('HINCRBY', parts, part .. ':attempts', -1)
  elseif tonumber(call('HGET', parts, part .. ':attempts')) >= MAX_ATTEMPTS then
    set(job, {error = problem})
    return close(job, 'failed')
  else
    count('job_retries')
  end
  if job.kind ~= 'sweep' then
    call('HDEL', key(job.id), 'progress')
    set_status(job, 'queued')
  end
  offer(job, part)
end
