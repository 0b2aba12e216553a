#!lua flags=allow-oom
-- Putting a call off for a while is its lease: if the caller dies, it falls due again.
local due = {}
for _, id in ipairs(call('ZRANGE', 'pdsc:webhooks', '-inf', now, 'BYSCORE', 'LIMIT', 0, ARGV[1])) do
  if call('EXISTS', key(id)) == 1 then
    call('ZADD', 'pdsc:webhooks', now + ARGV[2], id)
    table.insert(due, call('HGETALL', key(id)))
  else
    call('ZREM', 'pdsc:webhooks', id)
  end
end
return due
