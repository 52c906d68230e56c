"""A pytest plug-in that keeps the cores busy: compile once, and work while peers are awaited."""

import os
import subprocess
import sys
from itertools import groupby

import pytest

_COMPILE = "from modem.engine.warm_up import rehearsals\nfor each in rehearsals(): each()"
_WAITING_WORKERS = 2
_compiler = pytest.StashKey[subprocess.Popen]()


def pytest_xdist_auto_num_workers():
    """More than there are cores, since the tests with real peers mostly wait."""
    return min((os.cpu_count() or 1) + _WAITING_WORKERS, 8)


def pytest_xdist_setupnodes(config):
    """While the workers collect. Otherwise each would compile the same loops at the same time."""
    config.stash[_compiler] = subprocess.Popen(
        [sys.executable, "-c", _COMPILE], cwd=config.rootpath
    )


def pytest_xdist_node_collection_finished(node):
    node.config.stash[_compiler].wait()


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Files that wait go between files that compute, and all before the many short tests."""
    files = [list(tests) for _, tests in groupby(items, lambda item: item.path)]
    waiting = [tests for tests in files if tests[0].path.parent.name == "interop"]
    computing = [tests for tests in files if tests not in waiting]
    places = [*enumerate(waiting), *enumerate(computing)]
    items[:] = [item for _, tests in sorted(places, key=lambda pair: pair[0]) for item in tests]
