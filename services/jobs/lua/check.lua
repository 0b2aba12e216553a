#!lua flags=allow-oom,no-cluster
-- Refused by a replica and by a cluster. Gives those of the commands that the ACL forbids; each
-- comes with its number of arguments.
local forbidden = {}
for i = 1, #ARGV, 2 do
  local arguments = {}
  for n = 1, tonumber(ARGV[i + 1]) do arguments[n] = key('any') end
  if not redis.acl_check_cmd(ARGV[i], unpack(arguments)) then table.insert(forbidden, ARGV[i]) end
end
return forbidden
