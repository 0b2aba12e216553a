#!lua
-- With a shebang and no flags, Redis refuses to run this whenever it would refuse a write.
return call('SCARD', 'pdsc:queued')
