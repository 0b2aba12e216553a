#!lua flags=allow-oom
-- Give a slot the part whose turn it is. A slot numbers its requests in rising order: one that
-- it repeats, because the answer was lost, gets the same claim, and one that arrives late gets none.
local queue, holder, number, lease, cached = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4]), ARGV[5]
local REMEMBERED_MS = 3600000
local token, latest = holder .. '#' .. number, 'pdsc:holder:' .. holder
local last_number, last_task = string.match(call('GET', latest) or '0 ', '(%d+) (.*)')
if tonumber(number) < tonumber(last_number) then return false end

local job, part
local offers_more = false
if number == last_number and last_task ~= '' then
  local id
  id, part = split_task(last_task)
  job = held(id, part, token)
  if not job then return false end
else
  job, part = take_next(queue)
  call('SET', latest, number .. ' ' .. (job and task(job.id, part) or ''), 'PX', REMEMBERED_MS)
  if not job then return false end
  call('HSET', key(job.id, ':parts'), part .. ':token', token, part .. ':holder', holder)
  local attempt = call('HINCRBY', key(job.id, ':parts'), part .. ':attempts', 1)
  set(job, {
    running = job.running + 1,
    attempts = math.max(attempt, tonumber(job.attempts)),
    started_at = job.started_at or now,
  })
  set_status(job, 'running')
  -- A sweep keeps one fresh chunk on offer: idle workers all get one, and sweeps take turns.
  offers_more = part == job.offered - 1 and part < job.parts - 1
  if offers_more then
    set(job, {offered = part + 2})
    offer(job, part + 1)
  end
end
call('ZADD', 'pdsc:leases', now + lease, task(job.id, part))

local load_now = call('ZCARD', 'pdsc:leases')
for _, each in ipairs(QUEUES) do load_now = load_now + call('ZCARD', waiting_in(each)) end
return {
  call('HGETALL', key(job.id)),
  part,
  token,
  job.id == cached and '' or call('GET', key(job.id, ':input')),
  tonumber(call('HGET', key(job.id, ':parts'), part .. ':rows') or 0),
  load_now,
  offers_more and 1 or 0,
  job.ceiling and tonumber(call('HGET', 'pdsc:stored', job.owner) or 0) > tonumber(job.ceiling) and 1 or 0,
}
