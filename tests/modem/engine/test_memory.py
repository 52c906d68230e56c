import subprocess
import sys

import pytest

from tests.support.process import ROOT, STARTING_SECONDS

_LOADED = """
import llvmlite.binding as llvm, psutil
from modem.engine import memory
before = psutil.Process().memory_info().rss
memory.return_large_blocks()
memory.return_unused()
assert before - psutil.Process().memory_info().rss > 10e6
assert llvm.parse_assembly("define void @loop() { ret void }").get_function("loop")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux is asked to take it back")
def test_the_compiler_leaves_memory_and_still_works():
    command = [sys.executable, "-c", _LOADED]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, timeout=STARTING_SECONDS)
    assert done.returncode == 0, done.stderr.decode()
