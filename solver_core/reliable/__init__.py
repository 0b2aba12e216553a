"""The method `reliable`: the least simulated cost that keeps every promise.

The exact solver gives a few starting plans. A descent changes one thing at a time on common
draws, with a price on lateness. A landing then meets each target, confirmed on other draws.
"""
