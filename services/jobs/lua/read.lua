#!lua flags=no-writes
-- A job, and with it the result of a solve or an import if that is wanted.
local id, owner, with_result = ARGV[1], ARGV[2], ARGV[3] == '1'
if call('HGET', key(id), 'owner') ~= owner then return false end
local one_piece = with_result and call('HGET', key(id), 'kind') ~= 'sweep'
return {call('HGETALL', key(id)), one_piece and call('GET', key(id, ':result')) or ''}
