"""Rasters over the product of GDAL's creation options, each judged by what GDAL reads."""

from contextlib import suppress
from itertools import product

import numpy as np
import pytest
import rasterio
from helpers import box, landscape
from sweeping import every_shard, sweep, warnings_of

pytestmark = [
    pytest.mark.usefixtures("folder"),
    pytest.mark.filterwarnings("ignore::rasterio.errors.NodataShadowWarning"),
]
SHAPE, RECT = (70, 90), (20, 24, 8, 8)
HOLE, VOID = box(SHAPE, 24, 20, 32, 28), box(SHAPE, 0, 60, 70, 90) | box(SHAPE, 64, 0, 70, 90)
DTYPES = "uint8", "int8", "uint16", "int16", "uint32", "int32", "int64", "float32", "float64"
CHANNELS = [
    (1, {}),
    (1, {"photometric": "miniswhite"}),
    (2, {"alpha": "yes"}),
    (3, {"photometric": "rgb"}),
    (3, {"photometric": "minisblack"}),
    (3, {"photometric": "ycbcr"}),
    (4, {"photometric": "rgb", "alpha": "yes"}),
    (4, {"photometric": "minisblack"}),
    (5, {}),
]
COMPRESSIONS = [{"compress": name} for name in ("none", "packbits", "lzma", "jpeg", "webp")]
COMPRESSIONS += [{"compress": name} for name in ("lerc", "lerc_deflate", "lerc_zstd")]
COMPRESSIONS += [
    {"compress": "lerc", "max_z_error": 0.5},
    {"compress": "webp", "webp_lossless": True},
]
COMPRESSIONS += [
    {"compress": name, "predictor": k} for k, name in enumerate(("lzw", "deflate", "zstd"), 1)
]
COMPRESSIONS += [{"compress": "deflate", "nbits": bits} for bits in (7, 12, 16, 24)]
TILES = {"tiled": True, "blockxsize": 32, "blockysize": 32}
LAYOUTS = [{}, {"blockysize": 16, "sparse_ok": True}, TILES, TILES | {"sparse_ok": True}]
STORAGE = [{}, {"interleave": "band"}, {"endianness": "big", "bigtiff": "yes"}]
MISSING = "none", "nodata", "lowest", "nan", "mask"


def cases():
    return product(DTYPES, CHANNELS, COMPRESSIONS, LAYOUTS, STORAGE, MISSING)


def nodata_of(dtype, missing):
    is_float = dtype.startswith("f")
    lowest = np.finfo(dtype).min if is_float else max(np.iinfo(dtype).min, -(2**53))
    return {"nodata": 3, "lowest": float(lowest), "nan": np.nan}.get(missing)


@np.errstate(over="ignore")
def read(name):
    with rasterio.open(name) as file:
        about = file.crs, file.transform, file.dtypes, str(file.nodata), file.colorinterp
        return file.read(), file.read_masks(), about


@np.errstate(over="ignore")  # in rasterio, for a nodata value that half floats cannot hold
def make(dtype, channels, compression, layout, storage, missing):
    (count, colours), nodata = channels, nodata_of(dtype, missing)
    options = colours | compression | layout | storage
    if (options["compress"], options.get("interleave")) == ("webp", "band"):
        return False  # GDAL then declares bands and stores pixels, if it does not refuse
    bands = np.concatenate([landscape(*SHAPE, seed) for seed in (0, 2)], 2).transpose(2, 0, 1)
    bands = (bands[:count] // 2).clip(10).astype(dtype)
    if "alpha" in colours:
        bands[-1] = np.where(VOID, 0, 127 if dtype == "int8" else 255)
    place = {"crs": "EPSG:32633", "transform": rasterio.Affine(10, 0, 5e5, 0, -10, 4e6)}
    with (
        suppress(rasterio.RasterioIOError, ValueError, rasterio._err.CPLE_BaseError),
        rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True),
    ):
        with rasterio.open(
            "in.tif",
            "w",
            "GTiff",
            *SHAPE[::-1],
            count,
            dtype=dtype,
            nodata=nodata,
            **place,
            **options,
        ) as file:
            file.write(bands if nodata is None else np.where(VOID, nodata, bands).astype(dtype))
            if missing == "mask":
                file.write_mask(~VOID)
        back = read("in.tif")[0]
        return np.abs(back[:, ~VOID].astype(float) - bands[:, ~VOID]).mean() < 8
    return False


def check(rng, dtype, channels, compression, layout, storage, missing):
    if (dtype, compression.get("nbits"), storage.get("endianness")) == ("uint32", 24, "big"):
        with pytest.raises(ValueError, match="integers of 24 bits"):
            warnings_of("in.tif", None, "out.tif", rects=[RECT])
        return
    warned = warnings_of("in.tif", None, "out.tif", rects=[RECT], seed=rng.randrange(99))
    (old, old_valid, old_about), (new, new_valid, new_about) = read("in.tif"), read("out.tif")
    assert not warned
    assert new_about == old_about
    if compression["compress"] == "jpeg":  # two decoders round differently
        assert np.abs((new - old).view(f"i{new.itemsize}")[:, ~HOLE].astype(int)).mean() < 1
    else:
        assert np.array_equal(new[:, ~HOLE], old[:, ~HOLE], equal_nan=dtype.startswith("f"))
        assert np.array_equal(new_valid[:, ~HOLE], old_valid[:, ~HOLE])
    assert new_valid[:, HOLE].all()
    assert np.abs(new[:, HOLE].astype(float) - old[:, HOLE]).mean() < 15


@every_shard
def test_every_kind_of_raster_keeps_its_values_and_its_gaps(shard):
    sweep(cases(), shard, 300, make, check)
