-- A job as its owner sees it: the record, and for a queued one its place and what it waits for.

local function live_workers()
  local live = {}
  for _, entry in ipairs(call('HVALS', 'pdsc:workers')) do
    local worker = cjson.decode(entry)
    if worker.expires_at >= now then table.insert(live, worker) end
  end
  return live
end

local function holdup()
  local workers = live_workers()
  for _, worker in ipairs(workers) do
    if not worker.compiling then return 'slot' end
  end
  return #workers > 0 and 'compiler' or 'worker'
end

-- From 1, if the owners go on taking one turn each.
local function position(lines, owner, rank)
  local ahead, rounds = 0, rank + 1
  for _, line in ipairs(lines) do
    if line.owner == owner then rounds = rank end
    ahead = ahead + math.min(line.length, rounds)
  end
  return ahead + 1
end

-- Worked out once for a whole page of jobs.
local seen = {}

local function view(id)
  local flat = call('HGETALL', key(id))
  local job = fields_of(flat)
  if job.status ~= 'queued' then return flat end
  local queue = queue_of(job)
  seen.holdup, seen[queue] = seen.holdup or holdup(), seen[queue] or lines_in_turn(queue)
  table.insert(flat, 'waiting_for')
  table.insert(flat, seen.holdup)
  local rank = call('ZRANK', line_of(queue, job.owner), task(id, 0))
  if rank then
    table.insert(flat, 'queue_position')
    table.insert(flat, tostring(position(seen[queue], job.owner, rank)))
  end
  return flat
end
