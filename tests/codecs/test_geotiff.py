"""Rasters on a map, written and read back with GDAL."""

import sys
from pathlib import Path

import numpy as np
import pytest
import rasterio
from helpers import box, every_method, noise, scene
from marked import fill, pixels
from rasterio.control import GroundControlPoint
from rasterio.rpc import RPC

from patchmend._codecs.masks import meant_hole
from patchmend._codecs.read import read

pytestmark = pytest.mark.usefixtures("folder")
BANDS = np.moveaxis(scene(), 2, 0)
HOLE = box((60, 72), 20, 30, 28, 40)
NORTH_UP = rasterio.Affine(10, 0, 5e5, 0, -20, 4e6)
GROUND = (500 + np.indices((60, 72)).sum(axis=0) + noise((60, 72), 0))[None]
BESIDE = box((60, 72), 0, 40, 60, 52)  # it touches the hole
COLOURS = {index: (40 * index, 255 - index, 7, 255) for index in range(5)}
KINDS = {
    "rgb": (BANDS, {}),
    "in bands": (BANDS.astype("i2") - 99, {"interleave": "band", "compress": "lzw"}),
    "palette": (BANDS[:1] % 5, {"photometric": "palette"}),
    "small palette": (BANDS[:1] % 5, {"photometric": "palette", "nbits": 4}),
    "large palette": (BANDS[:1].astype("u2") % 5, {"photometric": "palette"}),
    "ycbcr": (BANDS, {"photometric": "ycbcr", "compress": "jpeg"}),
    "one bit": (BANDS[:1] % 2, {"nbits": 1}),
    "two bits": (BANDS[:1] % 4, {"nbits": 2}),
    "twelve bits": (BANDS.astype("u2") * 16, {"nbits": 12}),
    "min-is-white": (BANDS[:1], {"photometric": "miniswhite"}),
    "big-endian": (GROUND, {"endianness": "big", "bigtiff": "yes"}),
    "sparse": (GROUND * (np.arange(72) < 48), {"tiled": True, "blockxsize": 16, "sparse_ok": True}),
}


def create(bands, name="in.tif", driver="GTiff", **options):
    options = {"crs": "EPSG:32633", "transform": NORTH_UP} | options
    file = rasterio.open(
        name, "w", driver, *bands.shape[:0:-1], len(bands), dtype=bands.dtype, **options
    )
    if options.get("photometric") == "palette":
        file.write_colormap(1, COLOURS)
    file.write(bands)
    return file


def values(name="out.tif", **options):
    with rasterio.open(name) as file:
        return file.read(**options)


def decoded(kind):
    """GDAL's JPEG decoder enlarges chroma in another way than ours."""
    return np.moveaxis(pixels("in.tif"), 2, 0) if kind == "ycbcr" else values("in.tif")


def described(file):
    return file.crs, file.transform, file.dtypes, file.colorinterp, file.overviews(1), file.nodata


@pytest.mark.parametrize("overviews", [[], [2, 4]], ids=["flat", "overviews"])
@pytest.mark.parametrize("kind", KINDS)
def test_gdal_sees_the_same_raster(kind, overviews):
    bands, options = KINDS[kind]
    with create(bands, **options) as file:
        file.build_overviews(overviews)
    assert not fill("in.tif", "out.tif")
    with rasterio.open("in.tif") as before, rasterio.open("out.tif") as after:
        assert described(after) == described(before)
        assert after.tags(1, "IMAGE_STRUCTURE") == before.tags(1, "IMAGE_STRUCTURE")
        np.testing.assert_array_equal(after.read()[:, ~HOLE], decoded(kind)[:, ~HOLE])
        assert (after.read() != decoded(kind)).any()
        if "palette" in kind:
            assert after.colormap(1) == before.colormap(1)
            assert after.read().max() < 5


@pytest.mark.parametrize("kind", ["rgb", "palette", "ycbcr", "one bit", "min-is-white"])
def test_the_place_is_kept_without_the_extra(kind, monkeypatch):
    create(KINDS[kind][0], **KINDS[kind][1]).close()
    for module in ("imagecodecs", "tifffile"):
        monkeypatch.setitem(sys.modules, module, None)
    assert not fill("in.tif", "out.tif")
    with rasterio.open("in.tif") as before, rasterio.open("out.tif") as after:
        assert described(after) == described(before)
        np.testing.assert_array_equal(after.read()[:, ~HOLE], decoded(kind)[:, ~HOLE])


def test_a_cloud_optimised_file_gets_new_overviews_and_keeps_its_mask():
    bands, valid = np.tile(BANDS // 2, (1, 5, 5)), ~box((300, 360), 200, 0, 300, 360)
    bands[:, 20:28, 30:40] = 255
    with create(bands, driver="COG", blocksize=128) as file:
        file.write_mask(valid)
    assert not fill("in.tif", "out.tif")
    with rasterio.open("out.tif") as file:
        assert (file.overviews(1), file.block_shapes[0]) == ([2, 4], (128, 128))
        np.testing.assert_array_equal(file.dataset_mask() > 0, valid)
        np.testing.assert_array_equal(file.read_masks(1, out_shape=(150, 180)) > 0, valid[::2, ::2])
        blocks = [
            int(file.get_tag_item("BLOCK_OFFSET_0_0", "TIFF", 1, level)) for level in (1, 0, None)
        ]
        assert (
            int(file.get_tag_item("IFD_OFFSET", "TIFF", 1, 1)) < blocks[0] < blocks[1] < blocks[2]
        )
    assert values(out_shape=(150, 180)).max() < 128 < values("in.tif", out_shape=(150, 180)).max()
    assert all(
        name in fill("in.tif", f"{len(name)}.png") for name in ("georef", "overviews", "validity")
    )


def test_an_overview_is_the_mean():
    with create(GROUND.astype("f4")) as file:
        file.build_overviews([4])
    fill("in.tif", "out.tif")
    means = values().reshape(15, 4, 18, 4).mean(axis=(1, 3))
    np.testing.assert_allclose(values(out_shape=(15, 18))[0], means, 1e-5)


def test_units_and_tags_are_kept_and_old_statistics_are_not():
    with create(GROUND) as file:
        file.units, file.scales, file.descriptions = ["°C"], [0.5], ["température"]
        file.update_tags(1, STATISTICS_MAXIMUM="9")
    assert fill("in.tif", "out.tif").endswith("not kept: the bands' statistics")
    with rasterio.open("out.tif") as file:
        assert (file.units, file.scales, file.descriptions) == (("°C",), (0.5,), ("température",))
        assert not file.tags(1)


@pytest.mark.parametrize("point", ["Area", "Point"])
@pytest.mark.parametrize("transform", [NORTH_UP, rasterio.Affine(10, 3, 5e5, 2, -20, 4e6)])
def test_extending_moves_the_origin(transform, point):
    one = [1.0] + [0.0] * 19
    with (
        rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True),
        create(GROUND, transform=transform, nodata=-1) as file,
    ):
        file.update_tags(AREA_OR_POINT=point)
        file.write_mask(~BESIDE)
        file.rpcs = RPC(1, 1, 1, 1, one, one, 30, 1, 1, 1, one, one, 36, 1)
    assert not fill("in.tif", "out.tif", extend=(3, 5, 1, 2))
    with rasterio.open("out.tif") as file:
        assert file.xy(5, 3) == pytest.approx(rasterio.transform.xy(transform, 0, 0), abs=1e-6)
        assert (file.crs, file.nodata, file.rpcs.line_off, file.rpcs.samp_off) == (
            "EPSG:32633",
            -1,
            35,
            39,
        )
        np.testing.assert_array_equal(file.dataset_mask() == 0, np.pad(BESIDE, [(5, 2), (3, 1)]))


def test_extending_moves_ground_control_points():
    points = [GroundControlPoint(row, 2 * row, 100 + row, 50) for row in (0, 10, 30)]
    create(BANDS, transform=None, gcps=points).close()
    fill("in.tif", "out.tif", extend=(3, 5, 0, 0))
    with rasterio.open("out.tif") as file:
        assert [(p.row, p.col, p.x) for p in file.gcps[0]] == [
            (5, 3, 100),
            (15, 23, 110),
            (35, 63, 130),
        ]


def declare(how, bands, absent):
    """Write a file in which the pixels beside the hole hold `absent`, and do not count."""
    bands = np.where(BESIDE, bands.dtype.type(absent), bands)
    nodata = absent if how == "nodata" else None
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=how == "mask"), create(bands, nodata=nodata) as file:
        if how in ("mask", ".msk"):
            file.write_mask(~BESIDE)
    if how == ".aux.xml":
        band = f'<PAMRasterBand band="1"><NoDataValue>{absent}</NoDataValue></PAMRasterBand>'
        Path("in.tif.aux.xml").write_text(f"<PAMDataset>{band}</PAMDataset>")


@every_method
@pytest.mark.parametrize("dtype", ["f4", "i2"])
@pytest.mark.parametrize("how", ["nodata", "mask", ".msk", ".aux.xml"])
def test_what_is_missing_has_no_effect(how, dtype, method):
    results = []
    for absent in (-9999, 900):
        declare(how, GROUND.astype(dtype), absent)
        fill("in.tif", "out.tif", method=method, overwrite=True)
        assert (values()[0, BESIDE] == absent).all()
        results.append(values()[0, ~BESIDE])
    np.testing.assert_array_equal(*results)
    assert np.abs(results[0] - GROUND[0, ~BESIDE]).max() < 40


def test_nodata_in_one_band_is_no_source():
    bands = np.concatenate([GROUND, np.where(BESIDE, -9999, GROUND), np.full_like(GROUND, -9999)])
    create(bands, nodata=-9999).close()
    fill("in.tif", "out.tif")
    assert np.abs(values() - bands).max() < 10


def test_a_class_that_is_nodata_is_no_source():
    classes = np.where(box((60, 72), 10, 20, 40, 50), 0, 3).astype("u1")[None]
    create(classes, photometric="palette", nodata=0).close()
    fill("in.tif", "out.tif")
    assert (values()[0, HOLE] == 3).all()


def test_a_blend_never_becomes_nodata():
    slope = np.arange(-35, 37, dtype="i2") * np.ones((1, 60, 1), "i2")
    create(slope, nodata=0).close()
    fill("in.tif", "out.tif")
    assert values()[0, HOLE].all()
    assert np.abs(values() - slope).max() <= 2


def test_transparent_fills_what_the_mask_leaves_out():
    declare("mask", GROUND, 0)
    fill("in.tif", "out.tif", rects=[], transparent=True)
    with rasterio.open("out.tif") as file:
        assert file.dataset_mask().all()
        assert file.read().min() > 490


def test_nothing_valid_is_an_error():
    create(np.where(HOLE, GROUND, 0), nodata=0).close()
    with pytest.raises(ValueError, match=r"in\.tif: every pixel outside the mask is nodata"):
        fill("in.tif", "out.tif")


def test_sidecars_are_named():
    create(BANDS, tfw="yes").close()
    with rasterio.Env(TIFF_USE_OVR=True), rasterio.open("in.tif", "r+") as file:
        file.build_overviews([2])
    assert fill("in.tif", "out.tif").endswith("not kept: in.tif.ovr, in.tfw")
    assert fill("in.tif", "in.tif", overwrite=True).endswith("delete: in.tif.ovr")
    assert fill("in.tif", "in.tif", overwrite=True, extend=1).endswith("delete: in.tif.ovr, in.tfw")


@pytest.mark.parametrize(("dtype", "nodata"), [("u1", 255), ("i2", -9999), ("u1", 0)])
def test_the_nodata_of_a_mask_marks_nothing(dtype, nodata):
    create(np.where(BESIDE, nodata, HOLE).astype(dtype)[None], nodata=nodata).close()
    np.testing.assert_array_equal(meant_hole(read(Path("in.tif"), 10**6)), HOLE)
