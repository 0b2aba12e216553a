#!lua flags=allow-oom
for i = 1, #ARGV, 2 do count(ARGV[i], ARGV[i + 1]) end
