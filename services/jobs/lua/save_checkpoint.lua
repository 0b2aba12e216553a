#!lua flags=allow-oom
-- Keep the cheapest plan of any attempt, in case none of them ends. `progress` has its total.
local job, result, progress = held(ARGV[1], ARGV[2], ARGV[3]), ARGV[4], ARGV[5]
if not job then return 0 end
if job.checkpoint and cjson.decode(job.checkpoint).best_total < cjson.decode(progress).best_total then
  return 0
end
call('SET', key(job.id, ':checkpoint'), result)
set(job, {checkpoint = progress})
account(job)
return 1
