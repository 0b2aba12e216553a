-- Who is next. A part on offer is in its queue's `waiting` set, and in its owner's line.

-- Above any serial, so that a line is ordered by priority first.
local PRIORITY_STEP = 2 ^ 40

local function waiting_in(queue) return 'pdsc:waiting:' .. queue end
local function turns_in(queue) return 'pdsc:turns:' .. queue end
local function line_of(queue, owner) return 'pdsc:line:' .. queue .. ':' .. owner end

local function join_line(job, part, serial)
  local queue, place = queue_of(job), serial - (job.priority or 0) * PRIORITY_STEP
  call('ZADD', line_of(queue, job.owner), place, task(job.id, part))
  call('ZADD', turns_in(queue), 'NX', 0, job.owner)
end

-- A chunk goes to the back, so that an owner's sweeps take turns. Any other job keeps its place.
local function offer(job, part)
  call('ZADD', waiting_in(queue_of(job)), now, task(job.id, part))
  join_line(job, part, job.kind == 'sweep' and call('INCR', 'pdsc:serial') or serial_of(job))
end

local function withdraw(job, part)
  call('ZREM', line_of(queue_of(job), job.owner), task(job.id, part))
  return call('ZREM', waiting_in(queue_of(job)), task(job.id, part)) == 1
end

local function running_by_owner(queue)
  local running = {}
  for _, name in ipairs(call('ZRANGE', 'pdsc:leases', 0, -1)) do
    local has = call('HMGET', key((split_task(name))), 'owner', 'kind')
    if has[1] and (not queue or queue_of({kind = has[2]}) == queue) then
      running[has[1]] = (running[has[1]] or 0) + 1
    end
  end
  return running
end

-- The lines that are not empty. First comes the owner who holds the fewest slots, and among
-- equals the one whose last turn is longest ago.
local function lines_in_turn(queue)
  local lines = {}
  for rank, owner in ipairs(call('ZRANGE', turns_in(queue), 0, -1)) do
    local length = call('ZCARD', line_of(queue, owner))
    if length > 0 then table.insert(lines, {owner = owner, length = length, rank = rank}) end
  end
  if #lines > 1 then
    local running = running_by_owner(queue)
    table.sort(lines, function(a, b)
      local of_a, of_b = running[a.owner] or 0, running[b.owner] or 0
      return of_a < of_b or (of_a == of_b and a.rank < b.rank)
    end)
  end
  return lines
end

-- Format 1 had no lines, so a process of that version changes `waiting` alone.
local function mended_lines(queue)
  local lines, lined_up = lines_in_turn(queue), 0
  for _, line in ipairs(lines) do lined_up = lined_up + line.length end
  if lined_up == call('ZCARD', waiting_in(queue)) then return lines end
  for _, line in ipairs(lines) do call('DEL', line_of(queue, line.owner)) end
  for _, name in ipairs(call('ZRANGE', waiting_in(queue), 0, -1)) do
    local id, part = split_task(name)
    local job = load(id)
    if job then join_line(job, part, serial_of(job) or 0) else call('ZREM', waiting_in(queue), name) end
  end
  return lines_in_turn(queue)
end

-- Take the part whose turn it is off offer. A job of a newer format is left for a newer worker.
local function take_next(queue)
  for _, line in ipairs(mended_lines(queue)) do
    local name = call('ZRANGE', line_of(queue, line.owner), 0, 0)[1]
    local id, part = split_task(name)
    local job = load(id)
    if not job or tonumber(job.format) <= FORMAT then
      call('ZREM', line_of(queue, line.owner), name)
      if job and withdraw(job, part) then
        call('ZADD', turns_in(queue), call('INCR', 'pdsc:serial'), line.owner)
        return job, part
      end
      return take_next(queue)
    end
  end
end
