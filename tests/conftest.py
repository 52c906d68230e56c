import gc
import os
import sys

from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.support.processor_time", "tests.support.scheduling"]

# As the program does. With a pool of threads, the receivers' small matrices cost five times more.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Containers often set this, and each process that a test starts would then compile our source anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=60,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Or each of Python's full collections would go through every module and test again."""
    gc.freeze()
    gc.set_threshold(20_000)
