#!lua flags=allow-oom
-- Take back what one dead process held or, without a holder, every part whose lease has lapsed.
local holder, problem = ARGV[1], ARGV[2] ~= '' and ARGV[2] or nil
local taken = {}
for _, name in ipairs(call('ZRANGE', 'pdsc:leases', '-inf', holder == '' and now or '+inf', 'BYSCORE')) do
  local id, part = split_task(name)
  local job, holds = load(id), call('HGET', key(id, ':parts'), part .. ':holder')
  if not (job and holds) then
    call('ZREM', 'pdsc:leases', name)
  elseif tonumber(job.format) <= FORMAT and (holder == '' or holder == holds) then
    take_back(job, part, problem)
    table.insert(taken, id)
  end
end
return taken
