import signal

import pytest


@pytest.fixture(autouse=True, scope="session")
def ctrl_c_is_heard():
    """A run that a shell starts in the background would inherit an ignored SIGINT."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
