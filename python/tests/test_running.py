"""Long runs leave other threads free, and can be ended."""

import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import rotula
from support import fixed_beam

# A search that would go on for the whole of its hour.
ENDLESS = """
import rotula
problem = rotula.new("tower", storeys=30, bays=4, unsized=True).to_dict()
problem["sections"] = {name: {"family": "W", "steel": "A992"} for name in problem["sections"]}
frame = rotula.Frame(problem)
"""
# Only a hang takes this many seconds.
HANG = 120
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals or fork")


def endless():
    names = {}
    exec(ENDLESS, names)  # noqa: S102
    return names["frame"]


def test_another_thread_runs_meanwhile_and_can_cancel():
    frame, event = endless(), threading.Event()
    threading.Timer(0.3, event.set).start()
    with pytest.raises(rotula.CancelledError):
        rotula.design(frame, time_limit=3600, cancel=event)
    assert rotula.collapse(fixed_beam(16)).load_factor == pytest.approx(1)


@posix
def test_ctrl_c_ends_a_run_and_frees_its_thread(monkeypatch):
    # With one worker, the second analysis can start only once the first has really ended.
    monkeypatch.setenv("RAYON_NUM_THREADS", "1")
    script = f"""{ENDLESS}
import os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    rotula.design(frame, time_limit=3600)
except KeyboardInterrupt:
    print(rotula.collapse(rotula.new("beam")).governing)
"""
    assert subprocess.check_output([sys.executable, "-c", script], timeout=HANG).strip()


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
