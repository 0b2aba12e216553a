#!lua flags=allow-oom
-- Strike expired jobs from the accounts, and enter those of format 1, which kept none. Each call
-- does a bounded share, and says whether some of those may be left.
forget_expired(1000)
for _, queue in ipairs(QUEUES) do mended_lines(queue) end

local cursor = call('GET', 'pdsc:upgrade')
if cursor == 'done' then return 0 end
local found = call('SCAN', cursor or 0, 'MATCH', key('*'), 'COUNT', 500)
for _, name in ipairs(found[2]) do
  local id = string.match(name, '^pdsc:job:(%w+)$')
  local job = id and load(id)
  if job and job.format == '1' then
    local row_bytes = 0
    for _, batch in ipairs(call('ZRANGE', key(id, ':rows'), 0, -1)) do row_bytes = row_bytes + #batch end
    set(job, {row_bytes = row_bytes})
    account(job)
  end
end
call('SET', 'pdsc:upgrade', found[1] == '0' and 'done' or found[1])
return found[1] == '0' and 0 or 1
