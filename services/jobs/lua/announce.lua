#!lua flags=allow-oom
-- A worker says that it lives, or with no slots that it leaves. Gives the slots on its machine.
local name, machine, slots, lifetime = ARGV[1], ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[4])
call('HSET', 'pdsc:workers', name, cjson.encode({
  machine = machine, slots = slots, expires_at = now + lifetime, compiling = ARGV[5] == '1',
}))
local workers, here = call('HGETALL', 'pdsc:workers'), 0
for i = 1, #workers, 2 do
  local worker = cjson.decode(workers[i + 1])
  if worker.expires_at < now or worker.slots == 0 then
    call('HDEL', 'pdsc:workers', workers[i])
  elseif worker.machine == machine then
    here = here + worker.slots
  end
end
return here
