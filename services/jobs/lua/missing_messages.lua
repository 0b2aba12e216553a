#!lua flags=no-writes
-- For each queue, how many more parts wait than there are messages. One is lost if its sender
-- dies, or a slot between taking it and claiming.
local missing = {}
for _, queue in ipairs(QUEUES) do
  table.insert(missing, queue)
  table.insert(missing, tostring(call('ZCARD', waiting_in(queue)) - call('LLEN', 'pdsc:queue:' .. queue)))
end
return missing
