"""Finding, limiting and saving the holes of files."""

import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import clips
import numpy as np
import pytest
import tifffile
from helpers import box, disc, landscape, noise
from marked import pixels
from PIL import Image
from scenes import (
    SHAPE,
    crossing,
    film,
    grains,
    grown,
    laid_on,
    lettering,
    pan,
    shaded,
    sky,
    subtitled,
)

import patchmend
from patchmend._cli import main

pytestmark = pytest.mark.usefixtures("folder")


def run(line):
    try:
        return main(line.split())
    except SystemExit as stop:
        return stop.code


def save(image, name, **how):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(image).save(name, **how)


def save_frames(frames, folder="in"):
    for number, frame in enumerate(frames):
        save(frame, f"{folder}/f{number + 1}.png")


def marks(name):
    return np.atleast_3d(pixels(name))[..., 0] > 0


def each(folder):
    return np.array([marks(path) for path in sorted(Path(folder).iterdir())])


def test_a_selected_thing_gets_a_margin_and_its_mask_gives_the_same_fill():
    frames, things = crossing(1)
    save(frames[0], "a.png")
    assert run("a.png --rect 10,44,62,62 --select --save-mask m.png -o b.png") == 0
    assert marks("m.png")[grown(things[0], 2)].all()
    assert not marks("m.png")[~grown(things[0], 5)].any()
    assert run("a.png m.png -o c.png") == 0
    np.testing.assert_array_equal(pixels("b.png"), pixels("c.png"))


def test_within_limits_any_hole_and_without_an_output_nothing_is_filled():
    assert (
        run(
            "photo.png --color gray --tolerance 255 --grow 3 --within -5,10,25,20 --save-mask m.png"
        )
        == 0
    )
    np.testing.assert_array_equal(marks("m.png"), box((60, 72), 10, 0, 30, 20))
    assert sorted(os.listdir()) == ["m.png", "mask.png", "photo.png"]


@pytest.mark.parametrize("find", ["specks", "dust", "captions", "logo"])
def test_finding_nothing_is_no_error(find, capsys):
    save(sky(0), "a.png")
    assert run(f"a.png --find {find} -o b.png") == 0
    said = "cannot tell an overlay" if find == "logo" else f"found no {find} in a.png\n"
    assert said in capsys.readouterr().err
    np.testing.assert_array_equal(pixels("b.png"), sky(0))


def test_a_tiffs_infrared_channel_is_used():
    dirt, picture = grains((400, 600), 0), film(0) * np.uint16(257)
    channel = (50000 * (1 - 0.4 * dirt) + 200 * noise(dirt.shape, 0)).astype(np.uint16)
    tifffile.imwrite("a.tif", np.dstack([picture, channel]), photometric="rgb", extrasamples=[0])
    patchmend.inpaint_file("a.tif", None, None, find="specks", save_mask="m.png")
    assert marks("m.png")[dirt].all()


def test_a_folders_masks_can_be_passed_back():
    names = ["a.png", "a.tif", "inner/b.png"]
    for seed, name in enumerate(names):
        save(laid_on(film(seed), grains((400, 600), seed), 250), f"in/{name}")
    assert run("in --recursive --find specks --save-mask masks") == 0
    assert (
        run("in --recursive --find specks -o first") == run("in masks --recursive -o second") == 0
    )
    for seed, name in enumerate(names):
        np.testing.assert_array_equal(pixels(f"first/{name}"), pixels(f"second/{name}"))
        assert (
            np.abs(pixels(f"first/{name}") - film(seed).astype(int))[
                grains((400, 600), seed)
            ].mean()
            < 20
        )


def test_a_spot_is_filled_only_where_it_shows(capsys):
    spot, turned = (60, 90), Image.Exif()
    turned[0x0112] = 6
    save(shaded(sky(0), spot), "in/sky.png")
    save(shaded(sky(1), spot), "in/tagged.png", exif=turned)
    save(np.rot90(shaded(sky(2), spot)), "in/upright.png")
    save(rough := shaded(landscape(260, 400), spot), "in/rough.png")
    save(sky(3, (200, 300)), "in/other camera.png")
    Path("in/broken.png").write_bytes(b"no picture")
    assert run("in --find dust --save-mask masks -o out") == 1
    assert "5 done, 0 skipped, 1 failed" in capsys.readouterr().err
    for name, turns in ("sky", 0), ("tagged", 3), ("upright", 1):
        assert marks(f"masks/{name}.png")[np.rot90(disc((260, 400), *spot, 9), turns)].all()
    assert not marks("masks/other camera.png").any()
    np.testing.assert_array_equal(pixels("out/rough.png"), rough)


def test_a_batch_shares_its_logo_with_other_processes():
    logo = lettering("Copy", size=40)
    for seed in range(8):
        save(laid_on(landscape(240, 400, 2 * seed), 0.7 * logo, 255), f"in/{seed}.png")
    jobs = ((path, None, None) for path in Path("in").iterdir())
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        outcomes = patchmend.inpaint_many(jobs, executor=pool, find="logo", save_mask="masks")
    assert {(it.status, it.output.parent.name) for it in outcomes} == {("done", "masks")}
    assert each("masks")[:, logo > 0.3].all()


def test_a_thing_is_tracked_from_a_key_frame_within_a_stretch():
    frames, things = crossing(14)
    save_frames(frames)
    line = "in --sequence --rect 34,44,62,62 --select --track --key-frame 6 --frames 2:12"
    assert (
        run(f"{line} --save-mask masks -o first")
        == run("in masks --sequence --frames 2:12 -o second")
        == 0
    )
    for t, found in enumerate(each("masks")):
        assert found[grown(things[t], 2)].all() if 2 <= t < 12 else not found.any()
        np.testing.assert_array_equal(*(pixels(f"{it}/f{t + 1}.png") for it in ("first", "second")))
    assert t == 13


def test_key_frames_are_named_by_their_files_or_their_numbers(capsys):
    frames, things = crossing(12)
    save_frames(frames)
    save(things[3], "keys/f4.png")
    save(things[0] & False, "keys/gone-11.png")
    assert run("in keys --sequence --track --save-mask masks") == 0
    assert each("masks")[:11][np.array(things[:11])].all()
    assert "not seen in 1 of the frames of in, first in frame 11" in capsys.readouterr().err


def test_frames_without_a_caption_stay_untouched():
    frames = [subtitled(it, "Only here")[0] if 4 <= t < 12 else it for t, it in enumerate(pan(16))]
    save_frames(frames)
    assert run("in --sequence --find captions -o out") == 0
    for t, (frame, clean) in enumerate(zip(frames, pan(16), strict=True)):
        errors = [
            np.abs(it - clean.astype(int)).sum() for it in (pixels(f"out/f{t + 1}.png"), frame)
        ]
        assert errors[0] <= errors[1] / 5


def test_a_videos_logo_is_saved_as_one_mask_with_progress():
    logo, shares = lettering("TV 4", size=30), []
    opaque = np.full((240, 400), 255, np.uint8)
    clips.write("a.mp4", frames=[np.dstack([laid_on(it, logo, 255), opaque]) for it in pan(16)])
    patchmend.inpaint_file(
        "a.mp4", None, "b.mp4", find="logo", save_mask="m.png", progress=shares.append
    )
    assert marks("m.png")[logo > 0.2].all()
    assert (shares == sorted(shares), len(shares) > 30, shares[-1]) == (True, True, 1)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("photo.png --find specks", "required: -o"),
        ("photo.png --find specks --select -o out.png", "select needs the thing to be marked"),
        ("photo.png mask.png --track -o out.png", "track is for a video"),
        ("photo.png mask.png --track --find logo -o out.png", "track follows a thing"),
        ("photo.png mask.png --key-frame 2 -o out.png", "applies only with track"),
        ("photo.png mask.png --sensitivity 0.7 -o out.png", "applies only with find"),
        ("photo.png --find dust --speck-size 9 -o out.png", "only if find is specks"),
        ("photo.png --find dust --sensitivity 2 -o out.png", "between 0 and 1"),
        ("photo.png mask.png --within 90,0,5,5 -o out.png", "within 90,0,5,5 lies outside"),
        ("photo.png mask.png --within 1,2,3 -o out.png", "within must be four integers"),
        ("photo.png mask.png --save-mask out.jpg", "must end in .png"),
        ("photo.png mask.png --save-mask out.png -o out.png", "a file of its own"),
        ("photo.png mask.png --save-mask photo.png --overwrite", "it is the image"),
        ("photo.png mask.png --save-mask mask.png --overwrite", "it is the mask"),
        ("photo.png --find specks --save-mask mask.png", "mask.png exists"),
        ("photo.png mask.png --save-mask out.png --extend 4", "extend is for a fill"),
        ("in --find specks --save-mask in --overwrite", "a folder of its own"),
        ("in --sequence --find specks --save-mask in --overwrite", "a place of its own"),
        ("in --sequence --find specks --save-mask out.mp4", "a folder or a picture's name"),
        ("in keys --sequence --track --save-mask keys --overwrite", "it is the mask"),
        ("in keys --sequence --track --key-frame 1 -o out", "name their own frames"),
        (
            "in --sequence --rect 20,55,40,40 --track --key-frame 9 -o out",
            "key frame 9 lies beyond",
        ),
        (
            "in --sequence --rect 20,55,40,40 --track --key-frame 0 --frames 1: -o out",
            "must lie within",
        ),
        ("in --sequence --rect 20,55,40,40 --track --save-mask out.png", "hole changes in frame 1"),
        ("in --sequence --find logo --frames 7: -o out", "names none of in"),
    ],
)
def test_a_bad_command_says_why_and_changes_nothing(line, words, capsys):
    save_frames(crossing(3)[0])
    save(disc(SHAPE, 75, 40, 22), "keys/000000.png")
    before = {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}
    assert run(line) in (1, 2)
    assert words in capsys.readouterr().err
    assert {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")} == before
