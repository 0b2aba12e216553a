#!lua flags=no-writes
-- A job, and with it any result that is stored in one piece if that is wanted.
local job, with_result = load_for(ARGV[2], ARGV[1]), ARGV[3] == '1'
if not job then return false end
local one_piece = with_result and job.kind ~= 'sweep'
return {view(job.id), one_piece and call('GET', key(job.id, ':result')) or ''}
