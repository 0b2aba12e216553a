#!lua flags=no-writes
local function oldest_age(waiting)
  local since = call('ZRANGE', waiting, 0, 0, 'WITHSCORES')[2]
  return since and (now - since) / 1000 or 0
end

local chunks, seen = 0, {}
for _, name in ipairs(call('ZRANGE', 'pdsc:waiting:sweeps', 0, -1)) do
  local id = split_task(name)
  local has = call('HMGET', key(id), 'parts', 'offered')
  chunks = chunks + 1 + ((seen[id] or not has[1]) and 0 or has[1] - has[2])
  seen[id] = true
end

local workers, slots = live_workers(), 0
for _, worker in ipairs(workers) do slots = slots + worker.slots end

local owners, running = {}, running_by_owner()
for owner, bytes in pairs(fields_of(call('HGETALL', 'pdsc:stored'))) do
  local queued = call('SCARD', 'pdsc:queued:' .. owner)
  owners[owner] = {queued = queued, running = running[owner] or 0, stored = tonumber(bytes)}
end

return {call('HGETALL', 'pdsc:metrics'), cjson.encode({
  depth = {solves = call('ZCARD', 'pdsc:waiting:solves'), sweeps = chunks},
  oldest_age = {solves = oldest_age('pdsc:waiting:solves'), sweeps = oldest_age('pdsc:waiting:sweeps')},
  running = call('ZCARD', 'pdsc:leases'),
  workers = #workers,
  owners = owners,
  slots = slots,
})}
