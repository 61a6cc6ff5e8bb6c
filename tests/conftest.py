import pytest


@pytest.fixture(autouse=True)
def no_fault_of_our_own(caplog):
    """The product survives its own bugs by falling back or by reporting them. A test must not."""
    yield
    faults = [record.getMessage() for record in caplog.get_records("call") if record.name == "reportgen"]
    assert not faults, faults[0]
