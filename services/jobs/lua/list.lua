#!lua flags=no-writes
-- Matching jobs below a serial, each with its own. Looks at a bounded stretch of the index, so
-- as not to hold up Redis, and says where to go on; '' is the end.
local owner, below, kind, status, wanted = ARGV[1], ARGV[2], ARGV[3], ARGV[4], tonumber(ARGV[5])
local STRETCH = 500
local entries = call('ZRANGE', index_of(owner), '(' .. below, '-inf',
  'BYSCORE', 'REV', 'LIMIT', 0, STRETCH, 'WITHSCORES')
local found = {}
for i = 1, #entries, 2 do
  local has = call('HMGET', key(entries[i]), 'kind', 'status')
  if has[1] and (kind == '' or has[1] == kind) and (status == '' or has[2] == status) then
    table.insert(found, {entries[i + 1], view(entries[i])})
    if #found == wanted then return {found, ''} end
  end
end
return {found, #entries == 2 * STRETCH and entries[#entries] or ''}
