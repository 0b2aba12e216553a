-- The keys and the transitions that all scripts share. docs/architecture.md lists the keys.
-- A job's work comes in parts: one for a solve or an import, one for each chunk of a sweep.
-- An unfinished part that has been offered is in `waiting` or in `leases`, never in both.

local FORMAT = 1
local MAX_ATTEMPTS = 3
local DURATION_BUCKETS = {0.01, 0.1, 1, 10, 60, 300, 1800, 7200}
local DATA = {'', ':input', ':result', ':rows', ':parts', ':done'}

local call = redis.call
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local function key(id, suffix) return 'pdsc:job:' .. id .. (suffix or '') end
local function task(id, part) return id .. '/' .. part end
local function queue_of(job) return job.kind == 'sweep' and 'sweeps' or 'solves' end
local function is_open(job) return job.status == 'queued' or job.status == 'running' end
local function count(series, by) call('HINCRBYFLOAT', 'pdsc:metrics', series, by or 1) end

local function load(id)
  local flat, job = call('HGETALL', key(id)), {}
  for i = 1, #flat, 2 do job[flat[i]] = flat[i + 1] end
  return job.id and job or nil
end

local function set(job, fields)
  local flat = {}
  for name, value in pairs(fields) do
    job[name] = value
    table.insert(flat, name)
    table.insert(flat, value)
  end
  call('HSET', key(job.id), unpack(flat))
end

local function set_status(job, status)
  set(job, {status = status})
  local command = status == 'queued' and 'SADD' or 'SREM'
  call(command, 'pdsc:queued', job.id)
  call(command, 'pdsc:queued:' .. job.owner, job.id)
end

-- A message of Celery's protocol 2. Pushed from here, it lands with the record or not at all.
local function deliver(job, part, first)
  local name, queue = task(job.id, part), 'pdsc:queue:' .. queue_of(job)
  local message = cjson.encode({
    body = string.format('[["%s", %d], {}, {}]', job.id, part),
    ['content-type'] = 'application/json',
    ['content-encoding'] = 'utf-8',
    headers = {lang = 'py', task = 'pdsc.run', id = name},
    properties = {
      delivery_tag = name .. '@' .. now,
      delivery_info = {exchange = '', routing_key = queue},
    },
  })
  call(first and 'RPUSH' or 'LPUSH', queue, message)
end

local function offer(job, part, first)
  call('ZADD', 'pdsc:waiting:' .. queue_of(job), now, task(job.id, part))
  deliver(job, part, first)
end

-- The job, if the token is still that of the part's claim.
local function held(id, part, token)
  return call('HGET', key(id, ':parts'), part .. ':token') == token and load(id) or nil
end

local function unclaim(job, part)
  call('ZREM', 'pdsc:leases', task(job.id, part))
  call('HDEL', key(job.id, ':parts'), part .. ':token', part .. ':holder')
  set(job, {running = job.running - 1})
end

local function withdraw(job, from)
  for part = 0, job.offered - 1 do call('ZREM', from, task(job.id, part)) end
end

local function idempotency_key(owner, digest) return 'pdsc:once:' .. owner .. ':' .. digest end

local function observe_duration(job)
  local seconds, bound = (now - job.started_at) / 1000, '+Inf'
  for i = #DURATION_BUCKETS, 1, -1 do
    if seconds <= DURATION_BUCKETS[i] then bound = DURATION_BUCKETS[i] end
  end
  count('job_duration ' .. job.kind .. ' ' .. bound)
  count('job_duration ' .. job.kind .. ' sum', seconds)
end

-- The one way into a final status. It voids every claim, so nothing is written afterwards.
local function close(job, status)
  withdraw(job, 'pdsc:waiting:' .. queue_of(job))
  withdraw(job, 'pdsc:leases')
  call('DEL', key(job.id, ':parts'), key(job.id, ':done'))
  set_status(job, status)
  set(job, {finished_at = now, expires_at = now + job.retention, running = 0})
  for _, suffix in ipairs(DATA) do call('PEXPIREAT', key(job.id, suffix), job.expires_at) end
  if job.once then call('PEXPIREAT', idempotency_key(job.owner, job.once), job.expires_at) end
  if job.callback_url then
    set(job, {webhook_due = now})
    call('ZADD', 'pdsc:webhooks', now, job.id)
  end
  count('jobs_finished ' .. job.kind .. ' ' .. status)
  if job.started_at then observe_duration(job) end
  call('PUBLISH', 'pdsc:ended', job.id)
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
  offer(job, part, job.kind ~= 'sweep')
end
