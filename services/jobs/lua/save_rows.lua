#!lua flags=allow-oom
-- A batch is taken only if it starts where the chunk's rows end: none is doubled or skipped.
local id, part, token = ARGV[1], ARGV[2], ARGV[3]
local first, size, batch = tonumber(ARGV[4]), tonumber(ARGV[5]), ARGV[6]
local job, parts = held(id, part, token), key(id, ':parts')
if not job then return 0 end
local saved = tonumber(call('HGET', parts, part .. ':rows') or 0)
if first ~= part * job.chunk + saved then return 0 end
call('ZADD', key(id, ':rows'), first, batch)
-- A chunk that gets on is not what kills its workers, so its attempts start over.
call('HSET', parts, part .. ':rows', saved + size, part .. ':attempts', 1)
set(job, {done = job.done + size, has_result = 1, row_bytes = (job.row_bytes or 0) + #batch})
account(job)
return 1
