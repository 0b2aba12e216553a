-- A job's record. docs/architecture.md lists the keys.
-- A job's work comes in parts: one for each chunk of a sweep, and one for any other job.

local FORMAT = 2
local EVERYONE = '*'
local QUEUES = {'solves', 'sweeps'}
local DATA = {'', ':input', ':result', ':rows', ':parts', ':done', ':checkpoint'}

local call = redis.call
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local function key(id, suffix) return 'pdsc:job:' .. id .. (suffix or '') end
local function task(id, part) return id .. '/' .. part end
local function split_task(name)
  local id, part = string.match(name, '(.+)/(%d+)')
  return id, tonumber(part)
end
local function index_of(owner) return owner == EVERYONE and 'pdsc:jobs' or 'pdsc:jobs:' .. owner end
local function idempotency_key(owner, digest) return 'pdsc:once:' .. owner .. ':' .. digest end
local function queue_of(job) return job.kind == 'sweep' and 'sweeps' or 'solves' end
local function is_open(job) return job.status == 'queued' or job.status == 'running' end
local function count(series, by) call('HINCRBYFLOAT', 'pdsc:metrics', series, by or 1) end

local function fields_of(flat)
  local fields = {}
  for i = 1, #flat, 2 do fields[flat[i]] = flat[i + 1] end
  return fields
end

local function load(id)
  local job = fields_of(call('HGETALL', key(id)))
  return job.id and job or nil
end

local function load_for(owner, id)
  local job = load(id)
  return job and (owner == EVERYONE or owner == job.owner) and job or nil
end

local function serial_of(job) return tonumber(call('ZSCORE', index_of(job.owner), job.id)) end

local function set(job, fields)
  local flat = {}
  for name, value in pairs(fields) do
    job[name] = value
    table.insert(flat, name)
    table.insert(flat, value)
  end
  call('HSET', key(job.id), unpack(flat))
end

local function set_status(job, status)
  set(job, {status = status})
  local command = status == 'queued' and 'SADD' or 'SREM'
  call(command, 'pdsc:queued', job.id)
  call(command, 'pdsc:queued:' .. job.owner, job.id)
end
