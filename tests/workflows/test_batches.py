"""`inpaint_many` on threads, processes and a Dask cluster on loopback."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import clips
import pytest
from distributed import Client, LocalCluster
from helpers import mixed_mask, scene
from PIL import Image

from patchmend import inpaint_file, inpaint_many
from patchmend._cli import main


@pytest.fixture
def jobs(folder):
    """Twelve files, with the bytes of a serial run in `serial`."""
    for name in ("in", "serial", "out"):
        os.mkdir(name)
    Image.fromarray(mixed_mask()).save("mask.png")
    for seed in range(12):
        Image.fromarray(scene(seed=seed)).save(f"in/{seed}.png")
        inpaint_file(f"in/{seed}.png", "mask.png", f"serial/{seed}.png", threads=1)
    return [(f"in/{seed}.png", "mask.png", f"out/{seed}.png") for seed in range(12)]


def contents(name):
    return {path.name: path.read_bytes() for path in Path(name).glob("*.png")}


def test_one_bad_file_does_not_stop_the_rest(jobs):
    outcomes = inpaint_many([("none.png", "mask.png", "x.png"), *jobs, jobs[0]])
    assert [outcome.status for outcome in outcomes] == ["failed", *["done"] * 12, "failed"]
    assert "none.png" in outcomes[0].error
    assert "another file of the batch" in outcomes[-1].error
    assert contents("out") == contents("serial")
    assert {outcome.status for outcome in inpaint_many(jobs)} == {"skipped"}
    assert {outcome.status for outcome in inpaint_many(jobs, overwrite=True)} == {"done"}


def test_processes(jobs):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        inpaint_many(jobs, executor=pool)
    assert contents("out") == contents("serial")


def test_jobs_are_drawn_only_as_others_finish(jobs):
    finished, ahead = [], []

    def lazily():
        for count, job in enumerate(jobs, 1):
            ahead.append(count - len(finished))
            yield job

    with ThreadPoolExecutor(8) as pool:
        inpaint_many(lazily(), executor=pool, in_flight=3, on_done=finished.append)
    assert (max(ahead), len(finished)) == (3, 12)


def test_a_misspelt_option_is_an_error():
    with pytest.raises(TypeError, match="grwo"):
        inpaint_many([], grwo=2)


def test_dask_with_a_worker_lost_midway(jobs):
    quiet = {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", **quiet) as cluster,
        Client(cluster) as client,
    ):
        doomed = [min(client.run(os.getpid).values())]

        def lose_a_worker(_):
            if doomed:
                os.kill(doomed.pop(), signal.SIGKILL)

        executor = client.get_executor(pure=False)
        outcomes = inpaint_many(jobs, executor=executor, in_flight=6, on_done=lose_a_worker)
        assert [outcome.status for outcome in outcomes] == ["done"] * 12
        assert main(["in", "mask.png", "-o", "cli", "--scheduler", cluster.scheduler_address]) == 0
        os.mkdir("clips")
        clips.write("clips/a.ts", order="va")
        line = ["clips", "--rect", "24,16,16,16", "--crf", "0", "-o"]
        assert main([*line, "far", "--scheduler", cluster.scheduler_address]) == 0
    assert main([*line, "near"]) == 0
    far, near = (clips.rgba(clips.decoded(f"{folder}/a.mkv")) for folder in ("far", "near"))
    assert (len(far), far.tobytes()) == (clips.FRAMES, near.tobytes())
    assert not doomed
    assert contents("out") == contents("cli") == contents("serial")


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
def test_a_lost_scheduler_ends_the_batch_with_a_list_of_what_is_left(jobs, number):
    """It has no workers, so nothing can finish first."""
    dask = [sys.executable, "-m", "distributed.cli.dask_scheduler", "--scheduler-file", "at.json"]
    local = ["--host", "127.0.0.1", "--port", "0", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:
        scheduler = stack.enter_context(subprocess.Popen([*dask, *local]))
        stack.callback(scheduler.kill)
        with Client(scheduler_file="at.json") as client:
            words = ["in", "mask.png", "-o", "out", "--scheduler", client.scheduler.address]
            command = [sys.executable, "-m", "patchmend", *words]
            batch = stack.enter_context(
                subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
            )
            stack.callback(batch.kill)
            while not client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)):
                assert batch.poll() is None
                time.sleep(0.05)
        scheduler.send_signal(number)
        summary, *lines = batch.communicate(timeout=120)[1].splitlines()
    assert (batch.returncode, summary) == (1, "patchmend: 0 done, 0 skipped, 12 failed")
    assert lines == [
        f"patchmend: error: {image}: unfinished, since the Dask scheduler was lost"
        for image, _, _ in sorted(jobs)
    ]
