#!lua flags=allow-oom
-- Putting a call off for a while is its lease: if the caller dies, it falls due again.
-- `calling` counts each owner's calls in progress, so that one silent receiver holds up no other.
local room, lease, per_owner, calling = tonumber(ARGV[1]), ARGV[2], tonumber(ARGV[3]), cjson.decode(ARGV[4])
local STRETCH = 500
local due, claimed = call('ZRANGE', 'pdsc:webhooks', '-inf', now, 'BYSCORE', 'LIMIT', 0, STRETCH), {}
for _, id in ipairs(due) do
  if #claimed == room then break end
  local owner = call('HGET', key(id), 'owner')
  if not owner then
    call('ZREM', 'pdsc:webhooks', id)
  elseif (calling[owner] or 0) < per_owner then
    calling[owner] = (calling[owner] or 0) + 1
    call('ZADD', 'pdsc:webhooks', now + lease, id)
    table.insert(claimed, call('HGETALL', key(id)))
  elseif #due == STRETCH then
    call('ZADD', 'pdsc:webhooks', now, id) -- to the back, so that the next look gets further
  end
end
return claimed
