-- What each owner stores. A job's keys expire by themselves, so its size is noted apart from them.

local RECORD_BYTES = 1024

local function noted(id)
  local bytes, owner = string.match(call('HGET', 'pdsc:sizes', id) or '0 ', '(%d+) (.*)')
  return tonumber(bytes), owner
end

-- Until it ends, a job counts for at least what was `reserved` for it and its result.
local function account(job)
  local bytes = tonumber(job.row_bytes or 0)
  for _, suffix in ipairs({':input', ':result', ':checkpoint'}) do
    bytes = bytes + call('STRLEN', key(job.id, suffix))
  end
  if is_open(job) then
    bytes = math.max(bytes, tonumber(job.reserved or 0))
  else
    call('ZADD', 'pdsc:expiring', job.expires_at, job.id)
  end
  bytes = bytes + RECORD_BYTES
  call('HINCRBY', 'pdsc:stored', job.owner, bytes - noted(job.id))
  call('HSET', 'pdsc:sizes', job.id, bytes .. ' ' .. job.owner)
  call('ZADD', index_of(EVERYONE), 'NX', serial_of(job) or 0, job.id)
end

local function forget(id)
  local bytes, owner = noted(id)
  if call('HINCRBY', 'pdsc:stored', owner, 0 - bytes) == 0 then call('HDEL', 'pdsc:stored', owner) end
  call('HDEL', 'pdsc:sizes', id)
  for _, index in ipairs({index_of(owner), index_of(EVERYONE), 'pdsc:expiring'}) do
    call('ZREM', index, id)
  end
end

local function forget_expired(most)
  for _, id in ipairs(call('ZRANGE', 'pdsc:expiring', '-inf', now - 1, 'BYSCORE', 'LIMIT', 0, most)) do
    forget(id)
  end
end
