"""No file is harmed: not another input, not the one replaced, and none is left behind."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import marked
import pytest
from marked import fill

from patchmend import inpaint_file, inpaint_many
from patchmend._cli import main
from patchmend._workflows import claims, saving

pytestmark = pytest.mark.usefixtures("folder")
RECT = ["--rect", "30,20,10,8"]


def contents(*names):
    return [Path(name).read_bytes() for name in names]


def listed(folder):
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*.*"))


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize(
    ("argument", "victim"),
    [
        ("output", "mask"),
        ("output", "source"),
        *(("report", v) for v in ("mask", "source", "photo")),
    ],
)
def test_no_result_lands_on_another_input(argument, victim, link):
    shutil.copy("photo.png", "source.png")
    before, name = contents("photo.png", "mask.png", "source.png"), f"{victim}.png"
    if link:
        link(name, name := "link.png")
    paths = {"output": "out.png", argument: name}
    with pytest.raises(ValueError, match=rf"cannot write {name}: .*{victim}\.png"):
        inpaint_file("photo.png", "mask.png", source="source.png", overwrite=True, **paths)
    assert contents("photo.png", "mask.png", "source.png") == before


@pytest.mark.parametrize("kind", [list, iter])
def test_no_result_of_a_batch_lands_on_a_later_input(kind):
    shutil.copy("photo.png", "later.png")
    jobs = [("photo.png", "mask.png", "later.png"), ("later.png", "mask.png", "out.png")]
    outcomes = inpaint_many(kind(jobs), overwrite=True, in_flight=1)
    assert [outcome.status for outcome in outcomes] == ["failed", "done"]
    assert "another picture of this run" in outcomes[0].error
    assert contents("later.png") == contents("photo.png")


def test_in_place_each_picture_is_filled_once_and_keeps_its_name(capsys):
    os.mkdir("d")
    marked.save("d/a.heic")
    shutil.copy("photo.png", "d/a.png")
    os.symlink("a.png", "d/0.png")
    os.link("d/a.png", "d/twin.png")
    assert main(["d", "-o", "d", "--overwrite", *RECT]) == 1
    assert "3 done, 0 skipped, 1 failed" in capsys.readouterr().err
    fill("photo.png", "once.png")
    assert contents("d/a.png", "d/twin.png") == contents("once.png") * 2
    assert listed("d") == ["0.png", "a.heic", "a.heic.png", "a.png", "twin.png"]


@pytest.mark.parametrize("ignores_case", [False, True])
def test_outputs_that_differ_in_case_clash_only_where_case_is_ignored(ignores_case, monkeypatch):
    Path("a").touch()
    assert claims._ignores_case(Path()) == Path("A").exists()
    monkeypatch.setattr(claims, "_ignores_case", lambda _: ignores_case)
    os.symlink(".", "here")
    jobs = [("photo.png", "mask.png", name) for name in ("a.png", "A.png", "here/a.png")]
    failed = [outcome.status == "failed" for outcome in inpaint_many(jobs)]
    assert failed == [False, ignores_case, True]


def test_a_replaced_file_keeps_its_owner_mode_and_attributes():
    owner = (1000, 1001) if os.geteuid() == 0 else (os.geteuid(), os.getgroups()[-1])
    os.chown("photo.png", *owner)
    os.chmod("photo.png", 0o640)
    os.symlink("photo.png", "link.png")
    before = contents("photo.png")
    fill("link.png", "link.png", overwrite=True)
    status = os.stat("photo.png")
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (*owner, 0o640)
    assert contents("photo.png") != before
    try:
        os.setxattr("photo.png", "user.tags", b"holiday")
    except (AttributeError, OSError):
        pytest.skip("this file system has no extended attributes")
    fill("photo.png", "photo.png", overwrite=True)
    assert os.getxattr("photo.png", "user.tags") == b"holiday"


@pytest.mark.parametrize("words", [["d", "-o", "out"], ["d/a.png", "-o", "out/a.png"]])
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_kill_leaves_no_part_for_good(number, words):
    os.mkdir("d"), os.mkdir("out")
    shutil.copy("photo.png", "d/a.png")
    code = f"""if True:
        import os, sys, time, patchmend.__main__
        os.fsync = lambda _: (os.kill(os.getpid(), {number:d}), time.sleep(0.5))
        patchmend.__main__.run()
    """
    status = subprocess.run([sys.executable, "-c", code, *words, *RECT]).returncode
    parts = [name for name in os.listdir("out") if name.endswith(".part")]
    assert (status, len(parts)) == ((143, 0) if number == signal.SIGTERM else (-9, 1))
    assert main([*words, *RECT]) == 0
    assert os.listdir("out") == ["a.png"]


def test_the_part_of_a_living_run_is_left_alone():
    with saving.part_in(Path()) as part:
        part.write_text("half")
        fill("photo.png", "out.png")
        assert part.read_text() == "half"


@pytest.mark.parametrize(
    "line",
    [
        "photo.png mask.png -o loop.png",
        "photo.png mask.png -o out.png --report loop.png",
        "photo.png mask.png -o loop.png/out.png",
        "loop.png mask.png -o out.png",
        "photo.png loop.png -o out.png",
        ". loop.png -o out",
        ". mask.png -o loop.png",
    ],
)
def test_a_looping_link_is_named(line, capsys):
    os.symlink("loop.png", "loop.png")
    assert main([*line.split(), "--overwrite"]) == 1
    (error,) = capsys.readouterr().err.splitlines()
    assert "loop.png" in error


def test_a_margin_out_of_all_proportion_is_refused():
    with pytest.raises(ValueError, match=r"photo\.png, which is 72 x 60, by 1,000,000 pixels"):
        fill("photo.png", "out.png", extend=(1_000_000, 0, 0, 0), progress=pytest.fail)


def test_a_folder_is_read_as_far_as_it_can_be_and_the_rest_is_counted(capsys):
    os.makedirs("d/inner/deep")
    marked.save("d/c.heic")
    os.rename("d/c.heic", "d/c.HIF")
    for name in ("a.JPG", "b.jfif", "inner/deep/e.jpg"):
        marked.picture().save(f"d/{name}", "JPEG")
    Path("d/notes.txt").touch()
    os.symlink("..", "d/inner/up")
    assert main(["d", "-o", "d/out", *RECT]) == 0
    reasons = "(skipped: 1 of another kind, 1 in need of --recursive)"
    assert f"3 done, 2 skipped, 0 failed {reasons}" in capsys.readouterr().err
    assert main(["d", "-o", "d/out", "--recursive", *RECT]) == 0
    assert "1 done, 4 skipped, 0 failed" in capsys.readouterr().err
    assert listed("d/out") == ["a.JPG", "b.jfif", "c.png", "inner/deep/e.jpg"]


def test_masks_of_inner_folders_are_found_in_the_same_places(capsys):
    os.makedirs("d/inner"), os.makedirs("masks/inner"), os.makedirs("d/other")
    shutil.copy("photo.png", "d/inner/a.png"), shutil.copy("photo.png", "d/other/a.png")
    shutil.copy("mask.png", "masks/inner/a.png")
    assert main(["d", "masks", "-o", "out"]) == 1
    assert "no pictures; --recursive" in capsys.readouterr().err
    assert main(["d", "masks", "-o", "out", "--recursive"]) == 1
    assert "masks/other has no masks" in capsys.readouterr().err
    assert listed("out") == ["inner/a.png"]
