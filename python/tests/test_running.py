"""Long runs leave other threads free, and can be ended."""

import inspect
import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import rotula
from support import fixed_beam

# Only a hang takes this many seconds.
HANG = 120
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals or fork")


def endless(**keywords):
    """A hundred million cycles."""
    frame = rotula.load("problems/repeated-loads.toml")
    rotula.cycles(frame, 1000, factors=[1] * 100_000, **keywords)


def test_another_thread_runs_meanwhile_and_can_cancel():
    event = threading.Event()
    threading.Timer(0.3, event.set).start()
    with pytest.raises(rotula.CancelledError):
        endless(cancel=event)
    assert rotula.collapse(fixed_beam(16)).load_factor == pytest.approx(1)


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
def test_ctrl_c_ends_a_run_and_its_threads():
    script = f"""
import os, signal, threading, time, rotula
{inspect.getsource(endless)}
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    endless()
except KeyboardInterrupt:
    while len(os.listdir("/proc/self/task")) > 1:
        time.sleep(0.01)
    print("ended")
"""
    assert subprocess.check_output([sys.executable, "-c", script], timeout=HANG) == b"ended\n"


@posix
def test_ctrl_c_ends_the_command():
    with subprocess.Popen(
        [sys.executable, "-m", "rotula", "collapse", "-"],
        stdin=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    ) as process:
        # More than a pipe holds, so this returns only once the command is reading.
        process.stdin.write(b" " * 2**20)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(HANG) == -signal.SIGINT


def test_threads_share_a_study():
    loads = range(1, 17)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda w: rotula.collapse(fixed_beam(w)).load_factor, loads))
    assert found == pytest.approx([16 / w for w in loads])


@posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_processes_forked_after_an_analysis_can_analyse():
    rotula.collapse(fixed_beam(1))
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.map_async(rotula.collapse, [fixed_beam(2), fixed_beam(4)]).get(HANG)
    assert [own.load_factor for own in results] == pytest.approx([8, 4])
