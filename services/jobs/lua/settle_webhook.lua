#!lua flags=allow-oom
local job, outcome, failure, delay = load(ARGV[1]), ARGV[2], ARGV[3], tonumber(ARGV[4])
if not (job and job.webhook_due) then return end
set(job, {webhook_attempts = (job.webhook_attempts or 0) + 1, webhook_error = failure})
count('webhook_calls ' .. outcome)
if outcome == 'retried' then
  set(job, {webhook_due = now + delay})
  call('ZADD', 'pdsc:webhooks', job.webhook_due, job.id)
else
  set(job, {webhook_status = outcome})
  call('HDEL', key(job.id), 'webhook_due')
  call('ZREM', 'pdsc:webhooks', job.id)
end
