import gc

import pytest

from api_schemas.collector import collector_paused


@pytest.mark.parametrize("was_on", [True, False])
def test_the_collector_is_left_as_it_was_found_even_after_an_error(was_on):
    seen = []

    @collector_paused()
    def fail():
        seen.append(gc.isenabled())
        raise KeyError

    (gc.enable if was_on else gc.disable)()
    try:
        with pytest.raises(KeyError):
            fail()
        assert (seen, gc.isenabled()) == ([False], was_on)
    finally:
        gc.enable()
