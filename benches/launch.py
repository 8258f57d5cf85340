"""Runs a command with its output in a file, then prints its status, seconds and peak bytes.

A child's peak memory starts from its parent's, so the measuring is left to this small process.
"""

import os
import sys
import time

output, *command = sys.argv[1:]
# Emptying the last run's output takes most of a millisecond, and is not the command's work.
emptied = os.open(output, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644)
redirect = (os.POSIX_SPAWN_DUP2, emptied, 1)
start = time.perf_counter()
_, status, usage = os.wait4(
    os.posix_spawn(command[0], command, os.environ, file_actions=[redirect]), 0
)
seconds = time.perf_counter() - start
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(os.waitstatus_to_exitcode(status), seconds, peak)
