#!lua flags=allow-oom
-- A worker that dies between pop and claim takes a message with it, which leaves a queue
-- shorter than its waiting set. Only then is it worth reading the queue to see which.
local settled, sent = now - tonumber(ARGV[1]), 0
for _, name in ipairs({'solves', 'sweeps'}) do
  local queue, waiting = 'pdsc:queue:' .. name, 'pdsc:waiting:' .. name
  if call('LLEN', queue) < call('ZCARD', waiting) then
    local present = {}
    for _, message in ipairs(call('LRANGE', queue, 0, -1)) do
      present[cjson.decode(message).headers.id] = true
    end
    for _, missing in ipairs(call('ZRANGE', waiting, '-inf', settled, 'BYSCORE')) do
      if not present[missing] then
        local id, part = string.match(missing, '(.+)/(%d+)')
        local job = load(id)
        if job then
          deliver(job, tonumber(part), true)
          sent = sent + 1
        else
          call('ZREM', waiting, missing)
        end
      end
    end
  end
end
return sent
