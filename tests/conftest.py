import pytest
from hypothesis import HealthCheck, settings

from sage_mlq import MultilineQueues

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=200, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def fresh_state():
    from sage.misc.randstate import set_random_seed

    set_random_seed(0)
    yield
    MultilineQueues.options._reset()
