#!lua flags=allow-oom
-- The holder lets go of its part. `payload` is the result, the problem, or empty.
local id, part, token, how, payload = ARGV[1], tonumber(ARGV[2]), ARGV[3], ARGV[4], ARGV[5]
local progress, outcome = ARGV[6], ARGV[7]
local job = held(id, part, token)
if not job then return 0 end

-- An attempt that was cut short must not replace the better plan of an earlier one.
local function loses_to_checkpoint()
  if not job.checkpoint then return false end
  local total = progress ~= '' and cjson.decode(progress).best_total
  return type(total) ~= 'number' or (job.cancel and total > cjson.decode(job.checkpoint).best_total)
end

if how == 'unfinished' then
  take_back(job, part, payload ~= '' and payload or nil)
elseif how == 'failed' then
  set(job, {error = payload})
  close(job, 'failed')
else
  unclaim(job, part)
  call('HDEL', key(id, ':parts'), part .. ':attempts', part .. ':rows')
  call('SADD', key(id, ':done'), part)
  if payload ~= '' and not loses_to_checkpoint() then
    call('SET', key(id, ':result'), payload)
    set(job, {has_result = 1, outcome = outcome})
  end
  if progress ~= '' then set(job, {progress = progress}) end
  if job.cancel then
    if job.running == 0 then close(job, 'cancelled') end
  elseif call('SCARD', key(id, ':done')) == tonumber(job.parts) then
    close(job, 'succeeded')
  end
end
return 1
