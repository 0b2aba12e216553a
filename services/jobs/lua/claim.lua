#!lua flags=allow-oom
-- Whoever removes a part from `waiting` holds it, so a stale or doubled message does nothing.
-- Asking again with the same token gives the same claim, in case the first answer was lost.
local id, part, token, holder = ARGV[1], tonumber(ARGV[2]), ARGV[3], ARGV[4]
local lease, cached = tonumber(ARGV[5]), ARGV[6]
local job, parts = load(id), key(id, ':parts')
if not job or tonumber(job.format) > FORMAT then return false end

if not held(id, part, token) then
  if call('ZREM', 'pdsc:waiting:' .. queue_of(job), task(id, part)) == 0 then return false end
  call('HSET', parts, part .. ':token', token, part .. ':holder', holder)
  local attempt = call('HINCRBY', parts, part .. ':attempts', 1)
  set(job, {
    running = job.running + 1,
    attempts = math.max(attempt, tonumber(job.attempts)),
    started_at = job.started_at or now,
  })
  set_status(job, 'running')
  -- A sweep keeps one fresh chunk on offer: idle workers all get one, and sweeps take turns.
  if part == job.offered - 1 and part < job.parts - 1 then
    set(job, {offered = part + 2})
    offer(job, part + 1)
  end
end
call('ZADD', 'pdsc:leases', now + lease, task(id, part))

local load_now = call('ZCARD', 'pdsc:leases') + call('ZCARD', 'pdsc:waiting:solves')
  + call('ZCARD', 'pdsc:waiting:sweeps')
return {
  call('HGETALL', key(id)),
  id == cached and '' or call('GET', key(id, ':input')),
  tonumber(call('HGET', parts, part .. ':rows') or 0),
  load_now,
}
