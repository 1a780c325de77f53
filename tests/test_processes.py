import os

import pytest

from chipmotif.errors import InputError
from chipmotif.processes import forked_map


def test_forked_work_keeps_its_order_and_its_errors():
    offset = 5
    assert list(forked_map(lambda item: item + offset, range(20), 2)) == list(range(5, 25))

    def refuse(item):
        raise InputError("No.", "Mend it.", "peaks.bed", 3)

    with pytest.raises(InputError, match=r"peaks\.bed.*3"):
        list(forked_map(refuse, range(3), 2))
    with pytest.raises(MemoryError):
        list(forked_map(os._exit, [1, 1], 2))
