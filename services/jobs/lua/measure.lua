#!lua flags=no-writes
local function oldest_age(waiting)
  local since = call('ZRANGE', waiting, 0, 0, 'WITHSCORES')[2]
  return since and (now - since) / 1000 or 0
end

local chunks, seen = 0, {}
for _, name in ipairs(call('ZRANGE', 'pdsc:waiting:sweeps', 0, -1)) do
  local id = string.match(name, '(.+)/')
  local has = call('HMGET', key(id), 'parts', 'offered')
  chunks = chunks + 1 + ((seen[id] or not has[1]) and 0 or has[1] - has[2])
  seen[id] = true
end

local workers, slots = 0, 0
for _, entry in ipairs(call('HVALS', 'pdsc:workers')) do
  local worker = cjson.decode(entry)
  if worker.expires_at >= now then workers, slots = workers + 1, slots + worker.slots end
end

return {call('HGETALL', 'pdsc:metrics'), cjson.encode({
  depth = {solves = call('ZCARD', 'pdsc:waiting:solves'), sweeps = chunks},
  oldest_age = {solves = oldest_age('pdsc:waiting:solves'), sweeps = oldest_age('pdsc:waiting:sweeps')},
  running = call('ZCARD', 'pdsc:leases'),
  workers = workers,
  slots = slots,
})}
