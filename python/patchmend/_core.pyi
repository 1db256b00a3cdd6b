from collections.abc import Callable, Sequence
from typing import Any, ClassVar, overload

from numpy.typing import ArrayLike, NDArray

_Array = NDArray[Any]
_Box = tuple[int, int, int, int]
_Copied = tuple[_Array, _Array, _Array]  # points, origins and values

simd: str
MOST_HALVINGS: int
KNOWN: int
SOURCE: int
HOLE: int
THIN_DEPTH: int
SEARCH_CELL: int

class Context:
    parallel_seconds: float | None
    def __init__(self, threads: int, progress: Callable[[float], object] | None = None) -> None: ...
    def __enter__(self) -> Context: ...
    def __exit__(self, *error: object) -> None: ...
    def parallel_for(self, count: int, body: Callable[[int], object], /) -> None: ...
    def span(self, start: float, end: float, /) -> None: ...
    def stage(self, start: float, end: float, /) -> None: ...
    def poll(self) -> None: ...

class Raster:
    def __init__(self, pixels: _Array, /) -> None: ...
    def shifted(self, top: int, left: int, /) -> Raster: ...

class Region:
    @overload
    def __init__(self, context: Context, mask: _Array, /) -> None: ...
    @overload
    def __init__(self, box: _Box, /) -> None: ...
    @property
    def area(self) -> int: ...
    @property
    def box(self) -> _Box: ...
    def depth(self, frame: _Box, /) -> int: ...
    def eroded(self, radius: int, frame: _Box, /) -> Region: ...
    def dilated(self, radius: int, /) -> Region: ...
    def at_level(self, level: int, /) -> Region: ...
    def squares(self, side: int, /) -> list[_Box]: ...
    def parts(self) -> list[Region]: ...
    def long_parts(self, length: int, /) -> Region: ...
    def points(self) -> _Array: ...
    def sample(self, most: int, /) -> _Array: ...
    def within(self, box: _Box, /) -> Region: ...
    def contains(self, points: _Array, /) -> _Array: ...
    def paint(self, mask: _Array) -> None: ...
    def moved(self, down: int, right: int, /) -> Region: ...
    @staticmethod
    def union(regions: Sequence[Region], /) -> Region: ...
    def __and__(self, other: Region, /) -> Region: ...
    def __or__(self, other: Region, /) -> Region: ...
    def __sub__(self, other: Region, /) -> Region: ...

class GuideEncoding:
    def __init__(
        self, low: Sequence[float], scale: Sequence[float], mix: Sequence[float], lab: bool, /
    ) -> None: ...
    @property
    def channel_scales(self) -> list[float]: ...

class GuideLevel:
    def __init__(
        self,
        box: _Box,
        bytes_per_pixel: int,
        known: Region,
        source: Region,
        hole: Region,
        halvings: int = 0,
    ) -> None: ...
    @property
    def pixels(self) -> _Array: ...
    @property
    def state(self) -> _Array: ...
    def paint(
        self, context: Context, pixels: Raster, encoding: GuideEncoding, halvings: int, /
    ) -> None: ...
    def paint_texture(self, context: Context, radius: int, gain: float, /) -> None: ...
    def halved(self, context: Context, /) -> GuideLevel: ...
    def smoothly_halved(self, context: Context, /) -> GuideLevel: ...
    def hole(self) -> _Array: ...
    def nearest_sources(self, context: Context, /) -> _Array: ...
    def count_squares(self, radius: int, enough: int, /) -> int: ...

class PatchGrid:
    def __init__(
        self, context: Context, guide: GuideLevel, radius: int, stride: int, falloff: float, /
    ) -> None: ...

class OffsetPrior:
    def __init__(
        self, context: Context, guide: GuideLevel, level: int, hole_radius: float, reach: int, /
    ) -> None: ...
    def factors(self, y: int, x: int, /) -> _Array: ...

class ColourPrior:
    def __init__(
        self, context: Context, guide: GuideLevel, level: int, hole_radius: float, /
    ) -> None: ...
    def foreignness(self, at: tuple[int, int], source: tuple[int, int], /) -> float: ...

class MatchCost:
    def __init__(
        self,
        *,
        locality_weight: float = 0,
        locality_slope: float = 0,
        locality_reach: float = 0,
        gain_limit: float = 0,
        distance_penalty: float = 0,
        acceptance_ratio: float = 1,
        similarity_weighted: bool = False,
        similarity_width: float = 0,
        foreign_weight: float = 0,
        prior: OffsetPrior | None = None,
        colours: ColourPrior | None = None,
        level: int = 0,
    ) -> None: ...

class Transform:
    def __init__(self, matrix: ArrayLike, /) -> None: ...
    @staticmethod
    def shift(down: float, right: float, /) -> Transform: ...
    @property
    def matrix(self) -> _Array: ...
    def __matmul__(self, first: Transform, /) -> Transform: ...
    def inverse(self) -> Transform: ...
    def positions(self, points: _Array, /) -> _Array: ...
    def nearest(self, points: _Array, /) -> _Array: ...

class Original:
    def __init__(
        self,
        pixels: Raster,
        window: _Box,
        known: Region,
        source: Region,
        hole: Region,
        halvings: int,
        /,
    ) -> None: ...

class EncodedOriginal(Original):
    def __init__(
        self,
        pixels: Raster,
        window: _Box,
        known: Region,
        source: Region,
        hole: Region,
        halvings: int,
        encoding: GuideEncoding,
        /,
    ) -> None: ...

class SourceSet:
    def __init__(
        self,
        context: Context,
        levels: Sequence[GuideLevel],
        original: EncodedOriginal | None = None,
    ) -> None: ...
    @property
    def finest(self) -> int: ...
    @property
    def coarsest(self) -> int: ...

class BlendOptions:
    def __init__(
        self,
        *,
        channel_scales: Sequence[float],
        edge_step: float,
        inner_step: float,
        screening: float,
        level: int,
    ) -> None: ...

class Seed: ...
class Symmetry: ...
class Sketch: ...

class Line:
    def __init__(self, points: _Array, confidence: float, is_drawn: bool, /) -> None: ...

class Lines:
    def __init__(self, context: Context, sources: SourceSet, lines: Sequence[Line], /) -> None: ...

class Demands:
    def __init__(self, lines: Lines | None, earlier: Sequence[Montage], /) -> None: ...

class PlaceMap:
    def __init__(self, transform: Transform, /) -> None: ...
    @staticmethod
    def polar(*, height: int, width: int, is_nadir: bool, pole: int, to_view: bool) -> PlaceMap: ...
    def then(self, transform: Transform, /) -> PlaceMap: ...
    def __call__(self, places: _Array, /) -> _Array: ...

class PatchSources: ...

class SourceMap:
    def __init__(self, pieces: Sequence[Region], transforms: Sequence[Transform], /) -> None: ...
    @property
    def transforms(self) -> list[Transform]: ...
    @property
    def box(self) -> _Box: ...
    @property
    def pieces(self) -> _Array: ...

class NearestNeighbourField:
    def __init__(self, grid: PatchGrid, cost: MatchCost, seed: int, stream: int, /) -> None: ...
    @property
    def estimate(self) -> _Array: ...
    @property
    def box(self) -> _Box: ...
    def mean_root_cost(self) -> float: ...
    def upsample(self, context: Context, coarse: NearestNeighbourField, scale: int, /) -> None: ...
    def search(self, context: Context, range: int, /) -> float: ...
    def search_all(self, context: Context, /) -> float: ...
    def follow(self, sketch: Sketch, /) -> None: ...
    def vote(self, context: Context, /) -> None: ...
    def sources(self) -> PatchSources: ...

class Guess:
    def __init__(
        self,
        context: Context,
        sources: SourceSet,
        piece_radius: float,
        fields: Sequence[NearestNeighbourField],
        /,
    ) -> None: ...
    @property
    def level(self) -> int: ...

class DataWeights:
    def __init__(self, **changes: float) -> None: ...
    def by_name(self) -> dict[str, float]: ...

class Candidate:
    def __init__(self, transform: Transform, area: _Box, /) -> None: ...

class CandidateOptions:
    def __init__(
        self,
        *,
        shifts: int,
        mirrors: int,
        symmetries: int,
        warps: int,
        turn_trials: int,
        pitch: float,
        offered: float,
    ) -> None: ...

class Montage:
    @property
    def level(self) -> int: ...
    def sources(self) -> SourceMap: ...

class Order:
    priority: ClassVar[Order]
    edge_length: ClassVar[Order]
    data: ClassVar[Order]
    onion: ClassVar[Order]
    raster: ClassVar[Order]

class LiuEnergy:
    def __init__(
        self,
        *,
        radius: int,
        band: int,
        diagonals: bool,
        falloff: float,
        smoothness: float,
        regulariser: float,
        truncation: float,
        penalty: float,
        penalty_falloff: float,
    ) -> None: ...

class ParticleOptions:
    def __init__(
        self,
        *,
        particles: int,
        iterations: int,
        least_half: int,
        most_half: int,
        sigma: float,
        keep: float,
        reach: int,
    ) -> None: ...

class SeamOptions:
    def __init__(
        self,
        *,
        band: int,
        alpha: float,
        beta: float,
        gamma: float,
        sigma: float,
        gradient_floor: float,
    ) -> None: ...

class KrigingOptions:
    def __init__(
        self, *, tile: int, spectrum: bool = True, neighbours: int = 0, range: int = 16
    ) -> None: ...

class Halo:
    @property
    def soft_edge(self) -> Region: ...
    @property
    def strays(self) -> Region: ...

class LumaPyramid:
    def __init__(
        self,
        context: Context,
        pixels: Raster,
        known: Region,
        window: _Box,
        finest: int,
        weights: Sequence[float],
        most_samples: int,
        /,
    ) -> None: ...
    @property
    def finest(self) -> int: ...
    @property
    def coarsest(self) -> int: ...

class GainRange:
    def __init__(self, low: float, high: float, /) -> None: ...

class Agreement:
    @property
    def misfit(self) -> float: ...
    @property
    def evidence(self) -> float: ...
    @property
    def gain(self) -> float: ...
    @property
    def seen(self) -> int: ...
    @property
    def deviation(self) -> float: ...
    @property
    def brightness(self) -> float: ...
    @property
    def their_brightness(self) -> float: ...

def register_directly(
    ours: LumaPyramid,
    theirs: LumaPyramid,
    start: Transform,
    gains: GainRange,
    freedom: float,
    coarsest: int,
    /,
) -> Transform: ...
def register_by_features(
    context: Context, ours: LumaPyramid, theirs: LumaPyramid, /
) -> Transform | None: ...
def compare(
    ours: LumaPyramid, theirs: LumaPyramid, transform: Transform, gains: GainRange, level: int, /
) -> Agreement: ...

class Flow:
    def __init__(self, camera: Transform, /) -> None: ...
    @property
    def camera(self) -> Transform: ...
    def then(self, next: Flow, window: _Box, cell_level: int, /) -> Flow: ...
    def at(self, points: _Array, /) -> _Array: ...

def dense_flows(
    context: Context,
    ours: LumaPyramid,
    theirs: LumaPyramid,
    camera: Transform,
    gain: float,
    window: _Box,
    earlier: Flow,
    /,
) -> tuple[Flow, Flow]: ...

class Units:
    def __init__(
        self,
        origins: Sequence[float],
        scales: Sequence[float],
        brightness: Sequence[float],
        colours: int,
        /,
    ) -> None: ...

class Neighbour:
    def __init__(self, luma: LumaPyramid, camera: Transform, distance: int, /) -> None: ...

class Footage:
    def __init__(
        self,
        pixels: Raster,
        known: Region,
        source: Region,
        hole: Region,
        luma: LumaPyramid,
        luma_scale: float,
        neighbour: Neighbour | None,
        variances: _Array,
        cell_level: int,
    ) -> None: ...

class FrameView:
    def __init__(
        self,
        frame: Footage,
        flow: Flow,
        gain: float,
        distance: int,
        is_open: bool,
        was_used: bool,
        /,
    ) -> None: ...

def fuse(
    context: Context,
    frame: Footage,
    units: Units,
    groups: Sequence[Region],
    wide: Region,
    views: Sequence[FrameView],
    blends: bool,
    variances: _Array,
    /,
) -> list[tuple[_Copied, Region, _Array, Region, Region, list[float]]]: ...
def covered(
    context: Context, region: Region, source: Region, transform: Transform, /
) -> Region: ...
def scatter(context: Context, canvas: _Array, points: _Array, values: _Array, /) -> None: ...
def find_halo(
    context: Context, pixels: Raster, hole: Region, known: Region, scale: Sequence[float], /
) -> Halo: ...
def fill_flat(
    context: Context,
    pixels: Raster,
    hole: Region,
    known: Region,
    source: Region,
    scale: Sequence[float],
    seed: int,
    /,
) -> tuple[Region, _Copied]: ...
def vote_labels(context: Context, pixels: Raster, level: GuideLevel, /) -> _Array: ...
def continue_farther(
    context: Context, pixels: Raster, level: GuideLevel, /
) -> tuple[_Array, _Array, _Array]: ...
def exact_search(
    context: Context,
    level: GuideLevel,
    ours: GuideLevel,
    radius: int,
    y: int,
    x: int,
    count: int,
    /,
) -> list[tuple[int, int, int]]: ...
def em_iterate(
    context: Context,
    fields: Sequence[NearestNeighbourField],
    peel: bool,
    iterations: int,
    range: int,
    /,
) -> None: ...
def find_symmetries(
    context: Context, sources: SourceSet, level: int, radius: float, period: int, seeds: int, /
) -> list[Symmetry]: ...
def find_candidates(
    context: Context,
    sources: SourceSet,
    guess: Guess,
    prior: OffsetPrior,
    symmetries: Sequence[Symmetry],
    options: CandidateOptions,
    seed: int,
    /,
) -> list[Candidate]: ...
def data_costs(
    context: Context,
    sources: SourceSet,
    guess: Guess,
    candidates: Sequence[Candidate],
    weights: DataWeights,
    /,
) -> _Array: ...
def lay_out(
    context: Context,
    sources: SourceSet,
    guess: Guess,
    candidates: Sequence[Candidate],
    weights: DataWeights,
    cycles: int,
    demands: Demands,
    /,
) -> Montage: ...
def split_pieces(context: Context, layout: Montage, level: int, /) -> Montage: ...
def align_pieces(context: Context, montage: Montage, warp: bool, /) -> None: ...
def recut_seams(context: Context, montage: Montage, band: int, /) -> None: ...
def heal_seams(context: Context, montage: Montage, effort: float, seed: int, /) -> None: ...
def enlarge(context: Context, montage: Montage, band: int, /) -> SourceMap: ...
def vote(
    context: Context,
    sources: PatchSources,
    level: GuideLevel,
    pixels: Raster,
    encoding: GuideEncoding,
    gain_channels: int,
    /,
) -> _Copied: ...
def render_pieces(
    context: Context,
    original: Original,
    sources: SourceMap,
    options: BlendOptions,
    /,
) -> _Copied: ...
def solve_poisson(
    context: Context,
    points: _Array,
    anchors: Sequence[float],
    screening: float,
    b: _Array,
    cycles: int,
    /,
) -> _Array: ...
def criminisi(context: Context, guide: GuideLevel, radius: int, order: Order, /) -> _Array: ...
def kumar(
    context: Context, guide: GuideLevel, radius: int, order: Order, exemplars: int, rounds: int, /
) -> tuple[_Array, list[float], list[list[int]], list[list[int]]]: ...
def liu(
    context: Context,
    guide: GuideLevel,
    energy: LiuEnergy,
    start: _Array,
    labels: _Array,
    relative: bool,
    cycles: int,
    /,
) -> tuple[_Array, list[float]]: ...
def allene(
    context: Context,
    guide: GuideLevel,
    particles: ParticleOptions,
    seams: SeamOptions,
    spacing: int,
    seed: int,
    /,
) -> tuple[_Array, list[float], list[list[Seed]]]: ...
def krige(
    values: _Array, hole: _Array, rings: _Array, box: _Box, options: KrigingOptions, /
) -> tuple[_Array, _Array]: ...
def restore_thin(
    context: Context,
    pixels: Raster,
    hole: Region,
    source: Region,
    passes: Sequence[KrigingOptions],
    grey_step: float,
    seed: int,
    /,
) -> _Copied: ...
def graph_cut(
    context: Context, source: _Array, sink: _Array, edges: _Array, capacities: _Array, /
) -> tuple[float, _Array]: ...
def grid_cut(
    context: Context, source: _Array, sink: _Array, right: _Array, down: _Array, /
) -> tuple[float, _Array]: ...
def label(
    context: Context,
    unary: _Array,
    pairwise: _Array,
    edges: _Array | None,
    weights: _Array | None,
    labels: _Array,
    primal_dual: bool,
    /,
) -> float: ...
def line_candidates(
    context: Context, sources: SourceSet, guess: Guess, lines: Lines, /
) -> list[Candidate]: ...
def make_sketch(
    sources: SourceSet,
    level: int,
    lines: Lines | None,
    rough: GuideLevel | None,
    opacity: _Array,
    top: int,
    left: int,
    /,
) -> Sketch: ...
def carry_lines(context: Context, montage: Montage, /) -> None: ...
def survey(montage: Montage, /) -> list[float]: ...
def find_edges(
    context: Context, brightness: LumaPyramid, hole: Region, frame: _Box, least_hidden: int, /
) -> tuple[list[_Array], _Array]: ...
def fill_strips(
    context: Context,
    pixels: Raster,
    hole: Region,
    source: Region,
    lines: Sequence[Line],
    least_hidden: int,
    /,
) -> tuple[Region, tuple[_Array, _Array, _Array]]: ...
def foreign_pixels(
    context: Context, pixels: Raster, tested: Region, ground: Region, scales: Sequence[float], /
) -> Region: ...
def fit_surface(
    context: Context, pixels: Raster, data: Region, box: _Box, spacing: float, /
) -> _Array: ...
def remap(
    context: Context, original: Original, box: _Box, map: PlaceMap, interpolates: bool, /
) -> tuple[_Array, _Array]: ...
def reduced(context: Context, picture: _Array, level: int, /) -> _Array: ...
def blurred(context: Context, plane: _Array, deviation: float, /) -> _Array: ...
def opened(context: Context, plane: _Array, radius: int, /) -> _Array: ...
def medians(context: Context, plane: _Array, radius: int, /) -> _Array: ...
def within_reach(region: Region, radius: float, /) -> Region: ...
def enlarged_region(context: Context, region: Region, level: int, /) -> Region: ...
def slopes_of(context: Context, grey: _Array, /) -> _Array: ...
def slope_products(context: Context, ours: _Array, theirs: _Array, side: int, /) -> _Array: ...
def select_thing(context: Context, picture: _Array, around: Region, kept: Region, /) -> Region: ...

class Follower:
    def __init__(self, picture: _Array, thing: Region, /) -> None: ...
    def follow(
        self,
        context: Context,
        picture: _Array,
        before: _Array,
        last: Region,
        backward: Flow,
        forward: Flow,
        hidden: Region,
        /,
    ) -> tuple[Region, float, float]: ...

class SpeckCandidates:
    def __init__(
        self, context: Context, picture: _Array, grey: _Array, ground: _Array, dark: bool, /
    ) -> None: ...
    def parts(self) -> list[Region]: ...
    def measures(self) -> _Array: ...
    def grown(self, context: Context, chosen: _Array, /) -> Region: ...

class Lettering:
    @property
    def strokes(self) -> Region: ...
    @property
    def signs(self) -> int: ...
    @property
    def height(self) -> float: ...

def lines_of_lettering(
    context: Context, strokes: Region, least: int, most: int, /
) -> list[Lettering]: ...
