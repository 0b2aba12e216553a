#!lua flags=no-writes
-- A job, and with it up to ARGV[3] bytes of any result that is stored in one piece.
local job, bytes = load_for(ARGV[2], ARGV[1]), tonumber(ARGV[3])
if not job then return false end
local one_piece = bytes > 0 and job.kind ~= 'sweep'
return {view(job.id), one_piece and call('GETRANGE', key(job.id, ':result'), 0, bytes - 1) or ''}
