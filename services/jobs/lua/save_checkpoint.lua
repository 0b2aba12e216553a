#!lua flags=allow-oom
-- Keep a plan, in case no attempt ends. `progress` has its total. Within an attempt the latest is
-- the best, even if it pays more to meet a target; another attempt's must be cheaper.
local token, result, progress = ARGV[3], ARGV[4], ARGV[5]
local job = held(ARGV[1], ARGV[2], token)
if not job then return 0 end
local of_another = job.checkpoint and job.checkpoint_token ~= token
if of_another and cjson.decode(job.checkpoint).best_total < cjson.decode(progress).best_total then
  return 0
end
call('SET', key(job.id, ':checkpoint'), result)
set(job, {checkpoint = progress, checkpoint_token = token})
account(job)
return 1
