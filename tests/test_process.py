"""The library inside a process: threads, forks, signals, memory and instruction sets."""

import multiprocessing
import os
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from helpers import box, every_method, mixed_mask, scene

import patchmend
from patchmend import _core
from patchmend._problem import checks

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's process interfaces")
unsanitized = pytest.mark.skipif("LD_PRELOAD" in os.environ, reason="sanitizers manage the memory")


def run(code, **environment):
    prelude = "import sys, numpy as np, patchmend; from helpers import *\n"
    done = subprocess.run(
        [sys.executable, "-c", prelude + textwrap.dedent(code)],
        cwd=Path(__file__).parent,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"} | environment,
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    return done.stdout + done.stderr


def fill(method, seed=0):
    return patchmend.inpaint(scene(seed=seed), mixed_mask(), method, threads=2)


@every_method
def test_calls_from_several_threads(method):
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(fill, [method] * 4, range(4)))
    np.testing.assert_array_equal(together, [fill(method, seed) for seed in range(4)])


@on_linux
@every_method
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_child_forked_after_a_call(method):
    expected = fill(method)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        np.testing.assert_array_equal(pool.apply_async(fill, [method]).get(120), expected)


@pytest.mark.parametrize("progress", ["None", "lambda done: time.sleep(0.01)"])
def test_python_may_exit_while_a_daemon_thread_is_filling(progress):
    code = f"""
        import threading, time
        image, mask = scene(400, 400), box((400, 400), 100, 100, 300, 300)
        def work():
            while True:
                patchmend.inpaint(image, mask, "liu", progress={progress})
        class Late:
            def __del__(self, sleep=time.sleep):
                sleep(0.3)  # the shutdown has begun, and the thread will ask for the GIL
                print("the end", flush=True)
        sys.modules["late"] = Late()
        threading.Thread(target=work, daemon=True).start()
        time.sleep(0.2)
    """
    assert run(code) == "the end\n"


@on_linux
def test_the_default_thread_count_follows_affinity():
    allowed = os.sched_getaffinity(0)
    assert checks.thread_count(None) == min(len(allowed), 64)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert checks.thread_count(None) == 1
    finally:
        os.sched_setaffinity(0, allowed)


def test_every_instruction_set_gives_the_same_bits():
    code = """
        sys.path.append("methods")
        import hashlib, test_methods
        for seed in range(4):
            test_methods.test_the_exact_search_is_brute_force(seed)
        print(patchmend._core.simd)
        for method in METHODS:
            print(hashlib.sha1(patchmend.inpaint(scene(), mixed_mask(), method)).hexdigest())
    """
    baseline, best = (run(code, PATCHMEND_SIMD=name).split() for name in ("baseline", ""))
    assert (baseline[0], len(baseline)) == ("baseline", 8)
    assert baseline[1:] == best[1:]
    assert "PATCHMEND_SIMD is 'mmx'" in run("", PATCHMEND_SIMD="mmx")


@on_linux
def test_ctrl_c_stops_each_method_and_solver():
    """The signal comes long before any of these calls could end."""
    code = """
        import os, signal, threading, time
        from patchmend import graphcut
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
        rng = np.random.default_rng(0)
        image = rng.integers(0, 256, (3000, 3000, 3), np.uint8)
        mask = box(image.shape, 300, 300, 2700, 2700)
        # auto fills one hole in under a second, so it gets many.
        spots = np.logical_and.outer(*[np.arange(3000) % 200 > 120] * 2)
        jobs = [(spots, patchmend.Auto(quality="best")), *((mask, m) for m in list(METHODS)[1:])]
        calls = [lambda job=job: patchmend.inpaint(image, *job, threads=1) for job in jobs]
        unary, potts = rng.random((700, 700, 40)), 1 - np.eye(40)
        calls += [lambda: graphcut.expansion(unary, potts), lambda: graphcut.pd1(unary, potts)]
        before = patchmend.inpaint(scene(), mixed_mask())
        for number, call in enumerate(calls):
            try:
                start = time.perf_counter()
                threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
                call()
                print(f"call {number} was not stopped in {time.perf_counter() - start:.2f} s")
            except KeyboardInterrupt:
                print((patchmend.inpaint(scene(), mixed_mask()) == before).all())
    """
    output = run(code)
    assert output.split() == ["True"] * 9, output


@pytest.mark.parametrize(
    "prepare",
    [
        lambda context, guide: guide.nearest_sources(context),
        lambda context, guide: _core.PatchGrid(context, guide, 3, 1, 1.0),
    ],
)
def test_long_preparations_can_be_cancelled(prepare):
    def stop(_):
        raise KeyboardInterrupt

    mask = box((400, 400), 50, 50, 350, 350)
    hole, known = (_core.Region(_core.Context(1), part.view(np.uint8)) for part in (mask, ~mask))
    guide = _core.GuideLevel((0, 0, 400, 400), 8, known, known, hole)
    with pytest.raises(KeyboardInterrupt), _core.Context(1, stop) as context:
        prepare(context, guide)


@on_linux
@unsanitized
def test_a_job_too_large_for_the_memory_raises():
    code = """
        import resource
        image = np.zeros((5000, 5000), np.uint8)
        mask = box(image.shape, 500, 500, 4500, 4500)
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 250 * 2**20, -1))
        for method in METHODS:
            try:
                patchmend.inpaint(image, mask, method, threads=2)
            except MemoryError:
                print(patchmend.inpaint(scene(), mixed_mask(), method, threads=2).shape[0])
    """
    assert run(code).split() == ["60"] * 7


@on_linux
@unsanitized
def test_a_thousand_calls_do_not_grow_the_process():
    code = """
        import itertools, os
        image, mask = scene(40, 40), box((40, 40), 0, 0, 12, 12) | box((40, 40), 36, 30, 38, 40)
        methods = itertools.cycle(METHODS)
        def kilobytes_after(calls):
            for _ in range(calls):
                patchmend.solve(image, mask, next(methods), threads=2).origin
            pages = int(open("/proc/self/statm").read().split()[1])
            return pages * os.sysconf("SC_PAGESIZE") // 1024
        warm = kilobytes_after(140)
        print(kilobytes_after(1000) - warm)
    """
    assert int(run(code)) < 1500
