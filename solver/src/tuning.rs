//! Every number that was chosen, and could have been chosen otherwise.
//!
//! None bears on soundness: whatever they are, the checker proves each step again. Most of them do
//! change the certificates' bytes. Bounds on rounding errors, the limits of the format and the
//! model of MPFR's cost are no such choices, and stand where they are used.
//!
//! A *share* is a number from 0 to 1. *Work* is in units of about ten nanoseconds. A name that ends
//! in `BITS` is a precision, or says that a number is rounded to 2^-that of some width.

use std::time::Duration;

/// An amount that grows with the size of something.
pub struct Scaled {
    base: u64,
    for_each: u64,
}

impl Scaled {
    pub fn given(&self, size: u64) -> u64 {
        self.base + self.for_each * size
    }
}

// ---- Precision ----

/// The ceiling of the ladder, unless the user sets another.
pub const DEFAULT_MAX_PRECISION: u32 = 4096;
/// The rung after doubles. MPFR is no faster with fewer bits.
pub const FIRST_WIDE_BITS: u32 = 128;
/// So many values of special functions are remembered on each thread.
pub const REMEMBERED_VALUES: usize = 4096;
/// The operand of Γ is split at its poles once it holds no more than about so many.
pub const FEW_POLES: f64 = 8.0;
/// A staircase whose values in a box differ by no more than this is split before any unknown is.
pub const FEW_STEPS: f64 = 2.0;
/// The checker gets this many bits more than the solver used, so that its enclosures are narrower.
pub const CHECKER_BITS: u32 = 16;
/// For widths and gaps that are only compared.
pub const ROUGH_BITS: u32 = 32;
/// With a constant beyond 2 to ± this power, the search starts in MPFR.
pub const EXTREME_EXPONENT: i64 = 800;
/// A width that is more bits than this below the ranges may raise the ceiling.
pub const ORDINARY_WIDTH_BITS: i32 = 64;
/// The ceiling is then this far above the bits of the width, for ill-conditioned roots.
pub const WIDTH_HEADROOM_BITS: u32 = 256;
/// So many units in the last place are the least width to which a variable is narrowed.
pub const RESOLUTION: f64 = 64.0;
/// A range is split only if it is wider than so many resolutions.
pub const DIVISIBLE_WIDTH: f64 = 4.0;
/// A range counts in a contractor's gain only if it was wider than so many resolutions.
pub const MEASURABLE_WIDTH: f64 = 1024.0;
/// The share of the resolution below which no end or step is worked out.
pub const FINEST_GRID: f64 = 0.125;
/// Numbers below this share of a variable's unit count as being of that size.
pub const NEAR_ZERO: f64 = 1.0 / 1024.0;
/// A box has stalled once the error of each row is within so many times its rounding noise.
pub const STALL_NOISE: f64 = 4.0;

// ---- Where a range is split ----

/// The share of a range that lies below its split.
pub const OFF_CENTRE: f64 = 0.47;
/// Of the default search's split points, and of all in tails.
pub const SPLIT_BITS: u32 = 6;
/// Of a point that halves a range.
pub const MIDDLE_BITS: i32 = 16;
/// A range whose ends differ in size by more than this factor is split by magnitude.
pub const VAST_RATIO: f64 = 16.0;
/// Such a split is at this multiple of a power of two, where roots are unlikely.
pub const OFF_POWER_OF_TWO: f64 = 1.375;
/// It leaves at least this share of the range on the side of zero.
pub const LEAST_INNER_SHARE: f64 = 0.25;
/// Except if the ends differ by more than this factor.
pub const ASTRONOMIC_RATIO: f64 = 1e12;
/// A tail is first cut off here.
pub const FIRST_TAIL_SPLIT: f64 = 3.75;
/// Each further split is this many times as far out.
pub const TAIL_STRIDE: f64 = 16.0;
/// Tails are not followed beyond 2 to this power.
pub const LAST_TAIL: i32 = 400;

// ---- Which side is split ----

/// The weight of an unknown's share in the rows' errors, beside 1 for that in their variation.
pub const BLAME_SCORE: f64 = 9.0;
/// The weight of its relative width, which decides where nothing else does.
pub const WIDTH_SCORE: f64 = 1e-3;
/// A block whose unknowns are all this many bits narrow counts as solved.
pub const SOLVED_BITS: i32 = 10;
/// No narrow unknown is split if one that cannot be split has so many times its score.
pub const OUTWEIGHING_SCORE: f64 = 4.0;
/// Beside a tail, a bounded unknown gets one split in so many.
pub const TURN_BESIDE_TAIL: u32 = 3;
/// But only until it is this many bits narrow.
pub const BESIDE_TAIL_BITS: i32 = 3;

// ---- The kind of system ----

/// A system may be sparse, and so be shaved, if a block has at least so many unknowns.
pub const SPARSE_UNKNOWNS: usize = 14;
/// It is if fewer than one in so many entries of its Jacobian are there.
pub const SPARSITY: usize = 3;
/// A system may be banded, and so use elimination, if it has more unknowns than this.
pub const BANDED_UNKNOWNS: usize = 45;
/// It is if fewer than one in so many entries of its Jacobian are there.
pub const BANDED_SPARSITY: usize = 5;
/// An unknown that stands in at most so many equations is always ordered with the band.
pub const LEAST_HUB_DEGREE: usize = 16;
/// So is one that stands in at most this multiple of the root of the number of unknowns.
pub const HUB_DEGREE_FACTOR: usize = 4;

// ---- Lemmas ----

/// A polynomial with more terms is left as it is written.
pub const POLYNOMIAL_TERMS: usize = 600;
/// So is one of a higher degree.
pub const POLYNOMIAL_DEGREE: u32 = 128;
/// So is a product that takes more products of terms.
pub const POLYNOMIAL_PRODUCTS: usize = 4 * POLYNOMIAL_TERMS;
/// So is a polynomial with a coefficient of this length.
pub const COEFFICIENT_BITS: u32 = 4096;
/// The terms of all expansions together, by the number of nodes.
pub const EXPANDED_TERMS: Scaled = Scaled {
    base: 20_000,
    for_each: 8,
};
/// Forms are compared by the symbols in them, up to this many.
pub const COUNTED_SYMBOLS: usize = 10_000;
/// Up to this degree, the powers of one symbol are taken about the mean of their roots.
pub const DEPRESSED_DEGREE: u32 = 4;
/// Terms that may be compared in the search for equations to subtract.
pub const COMPARED_TERMS: usize = 200_000;
/// A term is compared with that of so many earlier equations.
pub const PARTNERS_PER_TERM: usize = 8;
/// So many differences are worked out for each equation.
pub const TRIED_DIFFERENCES: usize = 4;
/// A difference with no fewer symbols is kept if it has at most this fraction of the terms.
pub const FAR_FEWER_TERMS: (usize, usize) = (2, 3);

// ---- Expanding equations about the middle of a region ----

/// It is considered for systems of up to so many unknowns.
pub const RECENTRING_UNKNOWNS: usize = 16;
/// It is tried once an equation's curvature is this many bits below that of its terms.
pub const CANCELLED_BITS: i64 = 6;
/// It is kept if it lowers the equations' errors by this many bits on average.
pub const RECENTRING_GAIN_BITS: i64 = 2;
/// It is not tried on widths beyond 2 to ± this power, which would give long coefficients.
pub const RECENTRING_EXPONENT: i32 = 512;
/// Of the centre.
pub const CENTRE_BITS: i32 = 3;
/// Its gain is judged with this many bits more than the search has.
pub const RECENTRING_SPARE_BITS: u32 = 16;
/// Its price for the solver and the checker, by the sum of terms times degree.
pub const RECENTRING_WORK: Scaled = Scaled {
    base: 20_000,
    for_each: 300,
};
/// A region is first searched as it is, for so many times that price.
pub const TRY_BEFORE_RECENTRING: u64 = 4;
/// A piece with an expansion gets at least so many times that price.
pub const WORK_AFTER_RECENTRING: u64 = 16;

// ---- Cuts and propagation ----

/// The least share of a variable's width that is worth a step in the proof.
pub const WORTHWHILE_CUT: f64 = 0.1;
/// Or the least share of an end's own size, on a range over orders of magnitude.
pub const WORTHWHILE_BY_SIZE: f64 = 0.5;
/// Such a cut must also remove so many times what counts as near zero.
pub const WORTHWHILE_NEAR_ZERO: f64 = 64.0;
/// A new end is rounded to this share of the width that is kept.
pub const CUT_GRID: f64 = 1.0 / 32.0;
/// Or to this share of its own size, if that is less.
pub const CUT_GRID_BY_SIZE: f64 = 1.0 / 16.0;
/// It stays at least this share of that grid outside what is to be kept.
pub const CUT_CLEARANCE: f64 = 0.125;
/// Propagation ends after so many revisions for each constraint.
pub const REVISIONS_PER_CONSTRAINT: usize = 64;
/// On a slice, it ends after so many for each constraint that the slice concerns.
pub const PROBE_REVISIONS: usize = 8;
/// The powers with which exponentials and logarithms are compared, in turn. 0 compares none.
pub const GROWTH_ORDERS: [u8; 3] = [0, 8, 48];
/// Factors are shown never to be zero down to this depth, which no real problem reaches.
pub const NONZERO_DEPTH: u32 = 20;

// ---- Linear enclosures ----

/// Of the point about which a product is expanded.
pub const ANCHOR_BITS: i32 = 5;
/// The same, if that is at an end of the range.
pub const CAUTIOUS_ANCHOR_BITS: i32 = 12;
/// Of a secant's slope on a wide range. A narrow one gets more.
pub const SLOPE_BITS: u32 = 9;
/// A slope that comes from the derivative gets this many more.
pub const TANGENT_SPARE_BITS: u32 = 4;
/// Of a point at which a function touches its strip.
pub const KNOT_BITS: i32 = 7;
/// On a wider range, a sine or cosine gets a level strip at once.
pub const FLAT_WAVE_WIDTH: f64 = 6.0;

// ---- Linear programs ----

/// Blocks are solved together while that keeps to this many unknowns.
pub const STAGE_UNKNOWNS: usize = 12;
/// A stage whose unknowns are all this many bits narrow is passed over while others are not.
pub const SETTLED_STAGE_BITS: i32 = 22;
/// With a larger tableau, elimination is used instead.
pub const TABLEAU_ENTRIES: usize = 1 << 17;
/// Another round follows if an unknown has kept less than this share of its width.
pub const PROMISING_PROGRAM_SHARE: f64 = 0.6;
/// The multipliers of a cut are shortened until they lose this share of what is kept.
pub const CUT_LOSS: f64 = 0.03;
/// Those of an exclusion, until they lose this share of the gap.
pub const EXCLUSION_LOSS: f64 = 0.25;
/// The simplex gives up after so many pivots for each row.
pub const PIVOTS_PER_ROW: usize = 6;
/// And so many more.
pub const SPARE_PIVOTS: usize = 16;
/// A scaled row counts as met if it is missed by less.
pub const SIMPLEX_FEASIBLE: f64 = 1e-9;
/// No smaller entry is a pivot.
pub const SIMPLEX_LEAST_PIVOT: f64 = 1e-11;
/// Added to each cost, so that of columns without cost the largest pivot wins.
pub const SIMPLEX_TIE_BREAK: f64 = 1e-10;

// ---- Elimination ----

/// More multiplications than this are not worth it: the system is not sparse.
pub const ELIMINATION_OPERATIONS: usize = 400_000_000;
/// A multiplier has this many bits fewer than the arithmetic.
pub const MULTIPLIER_DROPPED_BITS: u32 = 14;
/// Back substitution rounds an end to this share of the width that is kept.
pub const SUBSTITUTION_GRID: f64 = 1.0 / 65536.0;
/// It moves an end only by more than this share of the width.
pub const SUBSTITUTION_GAIN: f64 = 0.001;
/// A round has gained if an unknown has kept less than this share of its width.
pub const PROMISING_ELIMINATION_SHARE: f64 = 0.5;

// ---- Shaving ----

/// A slice that survives is halved this many times.
pub const SLICE_HALVINGS: u32 = 2;
/// At most so many slices are tried at one end of a range.
pub const SLICES_PER_END: u32 = 12;
/// No stretch narrower than so many resolutions is sliced.
pub const THINNEST_SLICE: f64 = 1e6;
/// A sweep first tries so many unknowns at each end of the band.
pub const SHAVED_AT_EACH_END: usize = 4;
/// And about so many along it. If none of them loses anything, it ends.
pub const SHAVED_SAMPLE: usize = 7;
/// A sweep has gained if an unknown has kept less than this share of its width.
pub const SHAVED_SHARE: f64 = 0.3;
/// The same for a banded system.
pub const SHAVED_SHARE_IF_BANDED: f64 = 0.8;
/// After sweeps that gain nothing, up to so many are passed over.
pub const LONGEST_SHAVING_PAUSE: u32 = 63;

// ---- Roots ----

/// A root is tried once every unknown keeps less than this share of its width in a round.
pub const CONVERGING_SHARE: f64 = 0.4;
/// Newton's method gets so many steps beside those that double its bits.
pub const SPARE_NEWTON_STEPS: u32 = 8;
/// The first so many need not get shorter.
pub const FREE_NEWTON_STEPS: u32 = 2;
/// Each later one must be below this share of the last. Towards a double root it is a half.
pub const NEWTON_CONTRACTION: f64 = 0.45;
/// The root may lie so many times the rounding noise further away than it seems.
pub const NEWTON_REACH_IN_NOISE: f64 = 4.0;
/// The factor of safety on the estimated error of a Newton step.
pub const DOUBT_MARGIN: f64 = 2.0;
/// Of the ends of a uniqueness box that has been grown.
pub const UNIQUENESS_BITS: i32 = 6;
/// A dense inverse is n² numbers in the certificate, and is tried up to this n.
pub const DENSE_INVERSE_UNKNOWNS: usize = 320;
/// Sets of scales that the Jacobian test tries.
pub const DOMINANCE_TRIES: u32 = 10;
/// Of those scales.
pub const SCALE_BITS: u32 = 6;
/// The next scales or radii allow for this multiple of the last slacks.
pub const SLACK_INFLATION: f64 = 1.25;
/// The share by which dominance and Miranda's signs must hold, so that they do for the checker.
pub const TEST_MARGIN: f64 = 1.0 / 64.0;
/// How much more precise than the search the value at a root's centre is.
pub const RESIDUAL_BITS: u32 = 59;
/// Newton steps with that precise value.
pub const CENTRE_CORRECTIONS: u32 = 3;
/// None is made for less than this share of the last place of the largest coordinate.
pub const NEGLIGIBLE_CORRECTION: f64 = 1.0 / 65536.0;
/// Ever larger boxes on which Miranda's signs are tried.
pub const EXISTENCE_TRIES: u32 = 12;
/// Their radii are this multiple of what seems to be needed.
pub const RADIUS_MARGIN: f64 = 1.125;
/// And this share of the coordinate's last place more.
pub const LEAST_RADIUS: f64 = 1.0 / 256.0;
/// Of those radii.
pub const RADIUS_BITS: i32 = 5;
/// By default, a coordinate is refined to this share of its size.
pub const ROOT_RADIUS: f64 = 1e-15;
/// But not beyond this share of the largest coordinate.
pub const SMALL_COORDINATE_RADIUS: f64 = 1e-40;
/// One that cannot be told from zero is refined to this share of the largest.
pub const ZERO_RADIUS: f64 = 1e-20;
/// A radius stays this many bits below a width that is asked for, since printing rounds outward.
pub const PRINTING_BITS: i32 = 4;
/// A root that is too wide asks for this many bits more than it lacks.
pub const REFINEMENT_SPARE_BITS: u32 = 8;
/// A fraction is tried as a root if it is this many bits simpler than chance would have it.
pub const REMARKABLE_BITS: i32 = 4;
/// None is tried beyond 2 to ± this power.
pub const WITNESS_EXPONENT: i32 = 1 << 15;
/// Exact values at such a point are dropped once they outgrow this length.
pub const EXACT_VALUE_BITS: u64 = 30_000;

// ---- Pieces ----

/// Pieces that are asked for at once, and so the most threads that can help.
pub const PIECES_UNDER_WAY: usize = 64;
/// The work of the first pieces.
pub const LEAST_PIECE_WORK: u64 = 400_000;
/// That of a long search's pieces.
pub const MOST_PIECE_WORK: u64 = 3_000_000;
/// In between, a piece gets the work so far divided by this.
pub const PIECE_GROWTH: u64 = 32;
/// A piece gets at least this much work for each node.
pub const PIECE_WORK_PER_NODE: u64 = 100;
/// A piece that is out of work still finishes boxes with so many siblings waiting above them.
pub const FINISHED_DEPTH: usize = 4;
/// That number doubles so many times whenever the piece has done its work once more.
pub const DOUBLINGS_PER_OVERRUN: u64 = 4;
/// After so many doublings no box is deep enough.
pub const MOST_DOUBLINGS: u64 = 20;
/// A piece takes no new box beyond this size, well below the checker's limit on a frame.
pub const PIECE_BYTES: usize = 1 << 20;
/// It starts no new round on a box beyond this size.
pub const PIECE_BYTES_WITHIN_BOX: usize = 2 * PIECE_BYTES;
/// It shaves no further unknown beyond this size.
pub const PIECE_BYTES_WITHIN_SWEEP: usize = 3 * PIECE_BYTES;
/// A piece ends with so many parked boxes: the rest may need another formulation or zoom.
pub const PARKED_PER_PIECE: usize = 16;

// ---- Parking and giving up ----

/// Boxes narrower than 2^-this of their size, and tails beyond 2^this, may be endlessly many.
pub const FIRST_ZOOM: i32 = 12;
/// Such a tiny box is parked if an unknown keeps more than this share of its width in a round.
pub const LINGERING_SHARE: f64 = 0.1;
/// No tail is parked before 2 to this power, however low the zoom.
pub const NEAREST_PARKED_TAIL: i32 = 4;
/// The first round parks a box that stalls at this precision.
pub const PARKED_STALL_BITS: u32 = 256;
/// The first round lowers its zoom by one for every so many parked boxes.
pub const CROWD: usize = 1024;
/// Each later round adds to the zoom its quotient by this.
pub const ZOOM_GROWTH: i32 = 2;
/// And at least this.
pub const LEAST_ZOOM_STEP: i32 = 8;
/// A group is given up once it parks more boxes than this.
pub const ROOM_TO_PARK: usize = 2 * CROWD;
/// A cluster of more boxes, unless it is long, is taken for a root of high multiplicity.
pub const DENSE_CLUSTER: usize = 16;
/// Its zoom grows by only this.
pub const DENSE_ZOOM_STEP: i32 = 2;
/// And it may park this many boxes.
pub const DENSE_ROOM_TO_PARK: usize = 32 * CROWD;
/// A cluster is long if a side exceeds its size divided by this.
pub const LONG_CLUSTER: u32 = 10;
/// A tail is given up after more roots than this in one round.
pub const ROOTS_IN_TAIL: usize = 64;
/// The work in doubles that all families share.
pub const CLUSTER_WORK: u64 = 200_000_000;
/// They also share this multiple of the first round's work.
pub const CLUSTER_WORK_PER_SEARCH: u64 = 8;
/// What they share instead, for a family that is a tail.
pub const TAIL_WORK: u64 = 33_333_333;
/// The work in MPFR that they share.
pub const CLUSTER_WORK_IN_MPFR: u64 = 50_000_000;
/// The least that a family gets of each, however many there are.
pub const LEAST_FAMILY_WORK: u64 = 8_000_000;
/// The least that a cluster gets of its group's work, if that has as much.
pub const LEAST_INHERITED_WORK: u64 = 1_000_000;
/// Each root that is found among tiny boxes allows this much more.
pub const WORK_EARNED_BY_ROOT: u64 = 1_000_000;
/// These amounts are allowed once for every so many bits of the ceiling.
pub const BITS_PER_EFFORT: u32 = 4096;
/// Up to so many families may each climb to the ceiling. More share those bits.
pub const FAMILIES_AT_FULL_PRECISION: u64 = 4;
/// But each may climb this far.
pub const LEAST_FAMILY_BITS: u64 = 512;

// ---- Roots in regions that are given up ----

/// Newton's method gets one unit of work for so many that the search has spent.
pub const WORK_PER_STRAGGLER_WORK: u64 = 8;
/// And at least this much.
pub const LEAST_STRAGGLER_WORK: u64 = 1 << 21;
/// It ends after so many starts in a row, for each unknown, that yield no new root.
pub const FRUITLESS_STARTS: usize = 48;
/// Between two starts, each coordinate is drawn anew so often.
pub const SWEEPS_PER_START: usize = 3;
/// A coordinate stays as it is after so many draws that fail an inequality.
pub const DRAWS_PER_SHIFT: usize = 8;
/// From one start, with the steps that are refused.
pub const STRAGGLER_STEPS: usize = 40;
/// Of the box in which the root is then isolated, as a share of each coordinate's size.
pub const STRAGGLER_RADIUS: f64 = 1e-9;

// ---- Undecided regions ----

/// Families within 2^-this of their size become one undecided box.
pub const UNDECIDED_MERGE_BITS: i32 = 16;
/// Of that box's ends.
pub const UNDECIDED_BITS: i32 = 20;
/// An end has at most so many bits after the point or, if it is small, after its first.
pub const UNDECIDED_MOST_BITS: i32 = 64;
/// A smaller end is rounded as if it were 2 to this power.
pub const UNDECIDED_LEAST_EXPONENT: i32 = -200;
/// The checker reads the ends with this many bits more than they have.
pub const UNDECIDED_SPARE_BITS: i32 = 8;
/// Below this ceiling, running out of bits is blamed on the precision and not on the root.
pub const AMPLE_BITS: u32 = 1024;
/// Beyond this many, the open leaves of a tree in memory are merged into their ancestors.
pub const OPEN_LEAVES: usize = 8192;
/// Its steps at a higher precision are dropped where they have settled nothing.
pub const FRUITLESS_BITS: u32 = 128;

// ---- Patches ----

/// The elimination for a patch is dense, so more unknowns get only gaps.
pub const PATCH_UNKNOWNS: usize = 128;
/// The work of an elimination, beside that on its entries.
pub const FRAME_OVERHEAD: usize = 100;
/// The bits of a multiplier in a patch's preconditioner.
pub const PATCH_MULTIPLIER_BITS: u32 = 18;
/// The grid of a patch's centre and radii.
pub const PATCH_BITS: i32 = 6;
/// The radius in a free unknown, as a share of its width. Miranda's signs need a little over half.
pub const FREE_RADIUS: f64 = 0.54;
/// The least radius in any other, as a share of the box's side and of the longest free one.
pub const PATCH_SHARE_OF_BOX: f64 = 1.0 / 16.0;
pub const THINNEST_PATCH: f64 = 1.0 / 65536.0;
/// The steps that move the centre onto the set, and the times that the radii may grow.
pub const PATCH_NEWTON_STEPS: u32 = 2;
pub const PATCH_TRIES: u32 = 4;
/// An inequality that fails by less than this share of its value may only be rounded.
pub const TOUCHING_SHARE: f64 = 1e-9;
/// A sample for a solution lies so far from a box's centre, and must have so much room. Both are
/// shares of the box's width.
pub const SAMPLE_REACH: f64 = 0.47;
pub const SAMPLE_RADIUS: f64 = 1.0 / 64.0;
/// The corners of a box are sampled in at most so many unknowns.
pub const CORNER_UNKNOWNS: usize = 5;

// ---- Charts ----

pub const MOST_CHARTS: usize = 32;
/// The bases that are tried for one chart, each on simpler zeros.
pub const CHART_SIMPLIFICATIONS: usize = 4;
/// For one attempt in passing; what each costs beside its algebra; and for all that fail in one pass.
pub const QUICK_CHART_WORK: u64 = 1_000_000;
pub const CHART_OVERHEAD: u64 = 50_000;
pub const FAILED_CHART_WORK: u64 = 4_000_000;
/// In the default search, each box that is parked or stalls adds so much to that.
pub const CHART_WORK_PER_SUSPECT: u64 = 1000;
/// After the first pass, so many of its parked boxes get an attempt with so much work each.
pub const CHART_SAMPLES: usize = 4;
pub const CHART_WORK: u64 = 5_000_000;
/// After a failure, one in so many of the boxes so far are passed over.
pub const CHART_PAUSE: usize = 3;

// ---- Covers ----

/// The zoom at which the default search parks boxes, once it has met a set of solutions.
pub const ZOOM_FOR_COVER: i32 = 4;
/// It starts again at that zoom, unless it has done more work than this.
pub const WORK_TO_START_OVER: u64 = 20_000_000;
/// The share of the resolution that a box may use.
pub const USED_RESOLUTION: f64 = 0.99;
/// The most rounds of contraction on one box.
pub const COVER_ROUNDS: u32 = 32;
/// Fewer than for the default search, so that a trial ends soon after its work is used up.
pub const COVER_PIECES_UNDER_WAY: usize = 32;
/// A short range is split into at most so many parts that are below the resolution.
pub const PARTS_OF_SHORT_RANGE: f64 = 64.0;
/// A box with steady slopes, or on a border, is parked only at this share of the usual width.
pub const REGULAR_FLOOR: f64 = 0.25;
/// A box this narrow for the size of its numbers is taken for a point.
pub const POINT_BITS: i32 = 38;
/// An unbounded set is covered up to the first tail that starts this far out.
pub const CURVE_WINDOW: f64 = 16.0;
pub const SURFACE_WINDOW: f64 = 2.0;
/// The most windows, each wider than the last by the stride of a tail.
pub const WINDOWS: u32 = 8;
/// The finer passes: how many, and by what factor each is finer.
pub const REFINEMENTS: u32 = 10;
pub const REFINEMENT: f64 = 8.0;
/// They share this much work, and one unit for so many of the first pass.
pub const REFINEMENT_WORK: u64 = 20_000_000;
pub const WORK_PER_REFINEMENT: u64 = 2;
/// The most boxes of a cluster that gets a finer pass, by whether the last one has made progress.
pub const FRUITFUL_CLUSTER: usize = 2048;
pub const FRUITLESS_CLUSTER: usize = 64;
/// A pass has made progress if it parks no more boxes than it got, and one for so many new patches.
pub const PATCHES_PER_PARKED: usize = 8;
/// The most pairs of boxes that are compared, to see which clusters a set passes through.
pub const COVER_COMPARISONS: u64 = 8_000_000;

// ---- Choosing a resolution ----

/// The most work for the first pass.
pub const COVER_WORK: u64 = 60_000_000;
/// A box counts for at least so much for each side, so that `check` needs no more than its default memory.
pub const WORK_PER_SIDE: u64 = 200;
/// A resolution is fine enough once the set is so many times as long.
pub const BOXES_ACROSS: f64 = 256.0;
/// The finest, as a share of the region's length or of 1.
pub const FINEST_RESOLUTION: f64 = 1e-6;
/// Lengths are kept within these, so that doubles can compute with them.
pub const LEAST_EXTENT: f64 = 1e-200;
pub const GREATEST_EXTENT: f64 = 1e300;

// ---- The papers' methods ----

/// The work on tiny and remote boxes at each precision.
pub const PAPER_PATIENCE: u64 = 40_000_000;
/// Whether a side is tiny is judged by its unit, or by this share of its size if that is more.
pub const PAPER_TINY_SHARE: f64 = 1.0 / 65536.0;
/// The search stops before its tree and boxes take more bytes.
pub const PAPER_MEMORY: usize = 1 << 30;
/// A short side is left whole while it has less than this share of an even part in the variation.
pub const SLIGHT_VARIATION: f64 = 0.25;
/// A dilated box reaches this share of a side further at each end.
pub const DILATION_MARGIN: f64 = 1.0 / 128.0;
/// Of the distance by which it reaches out.
pub const DILATION_BITS: i32 = 7;
/// A side too thin to divide is dilated as if it had been 2^-this of its size at the start.
pub const THIN_SIDE_BITS: i32 = 4;
/// With more parts than this in the strict test, it is cheaper to subdivide the box itself.
pub const STRICT_PARTS: usize = 64;
/// Interval Newton tries a root once a side keeps less than this share of its width.
pub const NEWTON_CONVERGING_SHARE: f64 = 0.5;
/// It bisects once every side keeps more than this share.
pub const NEWTON_PROGRESS_SHARE: f64 = 0.75;

// ---- Ranges ----

/// The width of an extremum's enclosure, unless the user sets another.
pub const DEFAULT_TOLERANCE: f64 = 1e-12;
/// A tolerance below 2^-this needs MPFR.
pub const TOLERANCE_BITS_IN_DOUBLES: u32 = 48;
/// The work of branch and bound's first turn, which is enough for most extrema.
pub const QUICK_TURN: u64 = 2_000_000;
/// That of a short turn of the default search.
pub const SHORT_TURN: u64 = 10_000_000;
/// That of a long turn of either.
pub const LONG_TURN: u64 = 80_000_000;
/// With a tolerance that needs MPFR, branch and bound gets so many times its work.
pub const FINE_WORK_FACTOR: u64 = 6;
/// With no more variables than this, the default search gets no long turn.
pub const FEW_VARIABLES: usize = 2;
/// Bounds that are 2 to these powers times the tolerance away are tried last.
pub const LOOSER_BOUNDS: [i32; 3] = [12, 24, 36];
/// Each only if it would narrow the enclosure by this factor.
pub const LOOSER_BOUND_GAIN: u32 = 16;
/// A claimed bound is 2^-this of the tolerance below what the tree shows.
pub const CLAIM_MARGIN_BITS: i32 = 6;
/// Of that margin.
pub const CLAIM_BITS: i32 = 3;
/// So many boxes with no bound are bisected biggest first, before one is followed to its pole.
pub const UNBOUNDED_SURVEY: usize = 512;
/// Rounding noise counts against a bound once the enclosure's error is within so many times of it.
pub const RANGE_LINEAR_NOISE: f64 = 16.0;
/// A box has stalled once its bound is within so many times that noise of the best value.
pub const RANGE_STALL_NOISE: f64 = 8.0;
/// A point is worth a precise look if it gains this share of the gap that is allowed.
pub const WITNESS_GAIN: f64 = 0.125;
/// Its value is worked out to 2^-this of the tolerance.
pub const WITNESS_SHARPNESS_BITS: u32 = 8;
/// No number beyond 2 to ± this power becomes a witness's coordinate.
pub const RATIONAL_EXPONENT: i32 = 1 << 19;
/// The work of moving a witness downhill, and that of simplifying it.
pub const POLISH_WORK: u64 = 30_000_000;
/// Its first steps are 2^-this of a variable's scale.
pub const FIRST_COMPASS_LEVEL: u32 = 2;
/// A step must gain more than 2^-this of the tolerance.
pub const NOTICEABLE_BITS: u32 = 10;
/// A gain above this, on a tiny step or far out, suggests that there is no bound.
pub const FALLING_GAIN: f64 = 1e-3;
/// A point beyond 2 to this power is far out.
pub const FAR_WITNESS_BITS: u32 = 128;
/// None goes beyond 2 to this power.
pub const FURTHEST_WITNESS_BITS: u32 = 512;
/// Simple fractions are sought within 2^-each of these of a variable's scale.
pub const SIMPLIFYING_LEVELS: [u32; 3] = [40, 20, 10];
/// The work for the critical points of one face. Those that are not isolated use it up.
pub const CRITICAL_WORK: u64 = 400_000;
/// So many faces are searched for them.
pub const CRITICAL_FACES: usize = 12;
/// They are found to this many bits more than the tolerance needs.
pub const CRITICAL_SPARE_BITS: u32 = 16;
/// Near a witness means within 2^-this of a variable's scale.
pub const NEAR_REACH_BITS: u32 = 10;
/// An unbounded face is searched up to 2^this times that scale.
pub const FAR_REACH_BITS: u32 = 10;
/// Products of terms in a sum of squares. The checker has to repeat them.
pub const SQUARES_PRODUCTS: usize = 60_000;
/// The highest degree in it.
pub const SQUARES_DEGREE: usize = 32;
/// The length of its coefficients.
pub const SQUARES_BITS: u32 = 2048;
/// Of the plain interval evaluation that is shown beside a range.
pub const NAIVE_BITS: u32 = 128;
/// The work of finding out where the expression is defined.
pub const DOMAIN_WORK: u64 = 10_000_000;
/// The same, once it is known to have a pole.
pub const DOMAIN_WORK_AFTER_POLE: u64 = DOMAIN_WORK / 16;

// ---- Interval constants ----

/// The cells into which their ranges may be divided.
pub const MOST_CELLS: usize = 1024;
/// Bisections above a cell that has failed, for each parameter.
pub const CELL_DEPTH: u32 = 24;
/// The same where the result cannot be complete, or where a root's box is only to be tighter.
pub const COARSE_CELL_DEPTH: u32 = 8;
/// Where in its range a parameter is first tried. The count likes to change in the middle.
pub const SINGLE_VALUE_POSITION: f64 = 0.4623;
/// The most work that this first trial counts for if it fails.
pub const USUAL_WORK_IF_SINGULAR: u64 = 15_000;
/// The work for one cell, by that of the first trial.
pub const CELL_WORK: Scaled = Scaled {
    base: 30_000,
    for_each: 12,
};
/// The work for all cells, by the same.
pub const DIVISION_WORK: Scaled = Scaled {
    base: 200_000_000,
    for_each: 256,
};
/// The same where the result cannot be complete.
pub const HOPELESS_DIVISION_WORK: Scaled = Scaled {
    base: 25_000_000,
    for_each: 64,
};
/// The work that the cells which have failed share at the end, by that for one cell.
pub const FAILED_CELLS_WORK: Scaled = Scaled {
    base: 25_000_000,
    for_each: 16,
};
/// Such a cell is tried again only with more than so many times the work that it has had.
pub const RETRIAL_FACTOR: u64 = 2;
/// The parameter to bisect is chosen at so many roots and so many undecided regions.
pub const CELL_SAMPLES: usize = 4;
/// No range is divided that is narrower than this share of its size.
pub const THINNEST_CELL: f64 = 1e-12;
/// Nor one that is narrower than this.
pub const THINNEST_CELL_AT_ZERO: f64 = 1e-250;
/// A cell is bisected while its root's box is more than this share of that for all cells.
pub const LOOSE_SHARE: f64 = 1.0 / 32.0;
/// Smaller roots are tightened as if they had this size.
pub const LEAST_ROOT_SIZE: f64 = 1e-6;
/// The proof of a trial goes to a temporary file beyond so many bytes.
pub const TRIAL_MEMORY: usize = 4 << 20;

// ---- The first roots ----

/// The search of a window is broken off after so many more roots and hard places than are missing.
pub const SPARE_FINDS: usize = 32;
/// The least width of a window that is cut from a tail.
pub const FIRST_WINDOW: f64 = 16.0;
/// Windows shrink and grow by this share, and two roots are parted at it. It is no round number,
/// since roots often are.
pub const ODD_SHARE: f64 = 0.381_966;
/// Of the number that parts two roots.
pub const PARTING_BITS: u32 = 20;

// ---- Shards, and other solvers' claims ----

/// The work in a region is hard to foresee, so a shard needs many for its total to be near the
/// mean.
pub const BOXES_PER_SHARD: usize = 128;
/// In the size of a region, each side counts as being within 2 to ± this power.
pub const SIDE_EXPONENT: f64 = 64.0;
/// However short the timeout, the proofs around claims get this long.
pub const CLAIMS_GRACE: Duration = Duration::from_secs(2);
/// The boxes to try around a claim, as multiples of its neighbourhood. The first leaves room for
/// duplicates, and the others are for roots that lie close together.
pub const CLAIM_SCALES: [f64; 4] = [4.0, 1.001, 1e-3, 1e-6];
/// A claim may share the proof of one of the last so many roots.
pub const RECENT_CLAIMS: usize = 4;
/// With so many bits a claim is held against the ranges and inequalities.
pub const FEASIBILITY_BITS: u32 = 256;

/// Of the pieces that have followed clusters to no avail, so many bytes stay in the certificate.
pub const DETOUR_BYTES: u64 = 64 << 10;

// ---- Local proofs ----

/// A larger problem gets no local proof: the most unknowns, and the most nodes.
pub const LOCAL_UNKNOWNS: usize = 64;
pub const LOCAL_NODES: usize = 4000;
/// The work that failed attempts may take while the search goes on, and again once it has given up.
pub const FAILED_LOCAL_WORK: u64 = 100_000_000;
/// The same for the first glance at each cluster, which problems that need no local proof pay too.
pub const FAILED_GLANCE_WORK: u64 = 1_000_000;
/// And where there are only inequalities, so that a glance has room to prove a bound on a function.
pub const FAILED_REGION_GLANCE_WORK: u64 = 4_000_000;
/// With more unknowns than these, failures in passing may at first take only so much.
pub const FEW_LOCAL_UNKNOWNS: usize = 4;
pub const FIRST_PASSING_WORK: u64 = 2_000_000;
/// With more unknowns, a simple root on an edge gets a local proof only if an equation has factors.
pub const PLACING_UNKNOWNS: usize = 10;
/// One attempt may take the work for all failures over this.
pub const LOCAL_ATTEMPTS: u64 = 4;
/// An attempt on all of a range at once may take so much.
pub const EXACT_TRIAL_WORK: u64 = 5_000_000;
/// A number with so many bits after the point is tried as the exact value of an extremum.
pub const SHORT_BOUND_BITS: u32 = 8;
/// One use of algebra within an attempt may take so much.
pub const LOCAL_ALGEBRA_WORK: u64 = 3_000_000;
/// The work of one node in a pass over the box, and of one operation on a series' coefficients.
pub const LOCAL_NODE_WORK: u64 = 300;
pub const SERIES_WORK: u64 = 150;
/// The most bits of a local proof, apart from those that a root needs.
pub const LOCAL_BITS: u32 = 256;
/// A root that cannot be placed gets so many times the bits, up to so many unless it is the last resort.
pub const PLACING_GROWTH: u32 = 4;
pub const LOCAL_PLACING_BITS: u32 = 256;
/// How often a box is split on any path, while the search can still do that better, and after.
pub const HALVINGS_IN_PASSING: usize = 2;
pub const HALVINGS_AS_LAST_RESORT: usize = 8;
/// A bounded side is split at this share of its width, and an unbounded one at this distance from 0.
pub const LOCAL_SPLIT_SHARE: f64 = 0.47;
pub const LOCAL_TAIL: f64 = 4.0;
/// The orders of series that are tried, each only where the one before has cancelled.
pub const SERIES_ORDERS: [u8; 4] = [2, 5, 10, 18];
/// The most nodes that are tried as a subject, and the most unknowns that are compared with each other.
pub const MOST_SUBJECTS: usize = 12;
pub const MOST_AXES: usize = 4;
/// How often the ratio of one unknown to the greatest is halved.
pub const RATIO_HALVINGS: usize = 5;
/// The most exponentials of one equation, each of which is tried as the fastest.
pub const MOST_RATES: usize = 8;
/// How often algebra may simplify the known zeros on any path.
pub const SIMPLIFICATIONS: usize = 3;
/// The greatest degree of a polynomial in one symbol that is looked for.
pub const LOCAL_ELIMINANT_DEGREE: usize = 32;
/// So many elements of a Gröbner basis, the least first, join the known zeros.
pub const LOCAL_BASIS_ELEMENTS: usize = 16;
/// To show that a node is zero, its powers up to this one are tried.
pub const LOCAL_POWERS: u32 = 2;
/// So many factors that are not zero are tried with it, up to this degree.
pub const LOCAL_FACTORS: usize = 6;
pub const LOCAL_FACTOR_DEGREES: [u32; 2] = [2, 16];
/// A law of a higher degree would only slow the algebra down.
pub const LAW_DEGREE: usize = 8;
/// Arguments of exp, sin and cos are related if they are at most this multiple of a common one.
pub const ANGLE_MULTIPLES: u32 = 12;
/// A gradient is sure to point in a new direction if that part is so many times its variation.
pub const SURE_DIRECTION: f64 = 16.0;
/// This share of a gradient counts as variation, for the rounding of doubles.
pub const GRADIENT_NOISE: f64 = 1e-13;

// ---- Tight inequalities ----

/// How often a refutation with the utmost effort splits a box on any path, and how far it follows a tail.
pub const UTMOST_HALVINGS: usize = 20;
pub const FURTHEST_TAIL: f64 = 65536.0;
/// Before the tactics, a part of a box is tried with plain intervals, to this depth and in so many steps.
pub const PLAIN_HALVINGS: usize = 6;
pub const PLAIN_STEPS: usize = 48;
/// How often a sum of terms that are not negative may give new zeros on any path.
pub const BALANCES: usize = 8;
/// The most work of the first glance at the signs in a box.
pub const BALANCE_GLANCE_WORK: u64 = 300_000;
/// For one search among few products of signs, among many, and among any squares: the most weights, and
/// the most work.
pub const FEW_PRODUCTS: (usize, u64) = (60, 100_000);
pub const PRODUCTS: (usize, u64) = (400, 1_500_000);
pub const ANY_SQUARES: (usize, u64) = (1500, 12_000_000);
/// Where a series may do better, no such search takes more work than this.
pub const WORK_BEFORE_SERIES: u64 = 500_000;
/// A bound beyond 2 to this power, or nearer to 0 than its inverse, gives no sign.
pub const END_EXPONENT: i32 = 256;
/// The most squares that are completed in one polynomial.
pub const COMPLETED_SQUARES: usize = 16;
/// The greatest degree of a Taylor polynomial that bounds a function.
pub const TANGENT_DEGREE: usize = 3;
/// Such a bound is guessed at these distances from its centre, where it is off by more than this share.
pub const TANGENT_SAMPLES: [f64; 9] = [0.01, 0.1, 0.5, 0.9, 1.5, 3.0, 5.0, 10.0, 100.0];
pub const TANGENT_NOISE: f64 = 1e-14;
/// Its proof first tries a series within this distance, and splits at most so often on any path.
pub const TANGENT_REACH: f64 = 0.875;
pub const TANGENT_HALVINGS: usize = 20;
/// The most products of signs that get a Gram matrix.
pub const GRAM_BLOCKS: usize = 48;
/// Among Gram matrices whose diagonal entries are 1 on average, a pivot below this is taken for 0.
pub const GRAM_NOISE: f64 = 1e-4;
/// The errors with which a coefficient is read as a fraction, and the greatest chance that it is none.
pub const GRAM_ERRORS: [f64; 4] = [1e-9, 1e-7, 1e-5, 1e-3];
pub const GRAM_CHANCE: f64 = 0.02;
/// The bits to which the entries of a Gram matrix are rounded.
pub const GRAM_BITS: u32 = 28;
/// The most steps of the interior point method, and the gap at which it stops sooner.
pub const INTERIOR_STEPS: usize = 60;
pub const INTERIOR_GAP: f64 = 1e-13;
/// Equations that are met but for this share of their first error count as solved.
pub const SOLVED_SHORTFALL: f64 = 1e-7;
/// A step aims at no less than this share of the gap.
pub const LEAST_CENTRING: f64 = 0.1;
/// It goes this share of the way to the cone's edge, which is sought by this factor, down to this length.
pub const STEP_SHARE: f64 = 0.95;
pub const STEP_SHRINKING: f64 = 0.8;
pub const LEAST_STEP: f64 = 1e-3;
/// The diagonal of Newton's equations is raised by this share.
pub const SCHUR_LIFT: f64 = 1e-14;

// ---- Exact algebra ----

/// Algebra has its first turn once it has earned so much work.
pub const FIRST_TURN_WORK: u64 = 500_000;
/// Of work that may never end it earns half, and as much again for every so much of that work.
pub const ALGEBRA_SHARE_GROWTH: u64 = 40_000_000;
/// Of other work it earns nothing at first, so that it costs a short search no time.
pub const UNRIVALLED_WORK: u64 = 20_000_000;
/// After that it earns one unit for every so many.
pub const ORDINARY_WORK_PER_ALGEBRA: u64 = 32;
/// It may do at least so much before regions are left undecided, at the usual effort.
pub const LAST_ALGEBRA_WORK: u64 = 500_000_000;
/// To place the roots of a complete result, it may do so much.
pub const PLACING_ALGEBRA_WORK: u64 = 2_000_000;
/// The most work of algebra on one problem, at the usual effort.
pub const MOST_ALGEBRA_WORK: u64 = 3_000_000_000;
/// A system with more complex zeros than this is left to the search.
pub const MOST_COMPLEX_ZEROS: usize = 2000;
/// Constants such as √2 are worked with exactly as long as they have at most so many conjugates together.
pub const MOST_CONJUGATES: u32 = 32;
/// Each region whose tails are cut by algebra repeats the lemmas, so there may be only so many.
pub const MOST_CONFINED_REGIONS: usize = 64;
/// A chain of lemmas goes on in a new branch once its piece is so long.
pub const CHAIN_PIECE_BYTES: usize = 3 << 20;
/// The most rounds of Aberth's iteration, by the bits and the degree. Around a tight cluster each
/// round gains little more than a bit.
pub const ABERTH_SWEEPS: Scaled = Scaled {
    base: 50,
    for_each: 1,
};
/// The most slabs between two roots of an eliminant, by the bits of its ends.
pub const GAP_SLABS: Scaled = Scaled {
    base: 100,
    for_each: 2,
};
/// The eliminant gets more bits until the unknowns are known to so many.
pub const ALGEBRAIC_BOX_BITS: i32 = 64;
/// A coordinate is tested for being a fraction that is so many bits simpler than chance allows.
pub const LIKELY_FRACTION_BITS: u32 = 10;
/// The rational coordinates of a simple root are proved if it has at most so many conjugates.
pub const PINNED_DIVISOR_DEGREE: usize = 32;

// ---- Deciding whether there is a solution ----

/// Without a timeout, the search ends after this much work for each unit of effort.
pub const DECIDING_WORK: u64 = 300_000_000;
/// It also ends once its pieces, which wait in memory, are this long.
pub const DECIDING_BYTES: usize = 256 << 20;
/// What a case counts for in that, by the number of its literals.
pub const CASE_BYTES: Scaled = Scaled {
    base: 1000,
    for_each: 100,
};
/// A proof that leaves regions undecided is written only if it is this short, and they are this few.
pub const PARTIAL_PROOF_BYTES: usize = 1 << 20;
pub const PARTIAL_PROOF_GAPS: usize = 2000;
/// What each method may take in the first turn of a case.
pub const FIRST_CASE_WORK: u64 = 50_000;
/// A case is given up after so many turns.
pub const MOST_TURNS: u32 = 24;
/// After so many turns without a result, a case is also searched in parts.
pub const TURNS_UNDIVIDED: u32 = 2;
/// Those parts wait as if they had had so many more turns.
pub const PART_HANDICAP: u32 = 1;
/// Each refutation counts this much more than the one before, in the choice of an atom.
pub const ACTIVITY_GROWTH: f64 = 1.05;
/// The least work that the exact prover is given.
pub const GLANCE_WORK: u64 = 800_000;
/// And the least precision.
pub const LEAST_REFUTING_BITS: u32 = 64;
/// Where it has run out of work on a whole case, it is asked again with so many times as much.
pub const RETRY_GROWTH: u64 = 4;
/// Regions are offered to it one by one, as well as in clusters, if they are this few.
pub const SINGLY_OFFERED: usize = 256;
/// A piece defers its boxes after so many splits.
pub const SPLITS_PER_PIECE: u32 = 4;
/// The most rounds of contraction on one box.
pub const DECIDING_ROUNDS: usize = 6;
/// In the choice of a side, the weight of a linear constraint, and the least of any other.
pub const LINEAR_SAY: f64 = 0.01;
pub const LEAST_SAY: f64 = 0.05;
/// The weight of an unknown's width, beside that of its curvature.
pub const WIDTH_SAY: f64 = 0.02;
/// A range is split at zero if each part then has this share of it.
pub const ZERO_SPLIT_SHARE: f64 = 0.05;
/// A tail is split up to 2 to the power of this many times the precision.
pub const TAIL_BITS_PER_BIT: i32 = 2;
/// In one turn, the starting points for each box that is left, and beyond those.
pub const STARTS_PER_BOX: usize = 2;
pub const SPARE_STARTS: usize = 4;
/// A prime, by which the starts step through the boxes.
pub const START_STRIDE: usize = 7919;
/// A start lies within so many times 1 + |a| of the number a of its range that is nearest to zero.
pub const START_REACH: f64 = 4.0;
/// The most steps of a descent. Its lengths, as those below, are shares of the unknowns' scales.
pub const DESCENT_STEPS: usize = 24;
pub const LONGEST_STEP: f64 = 2.0;
/// How far inside the inequalities the first step aims, and the share of that which the next keeps.
pub const FIRST_MARGIN: f64 = 0.05;
pub const MARGIN_DECAY: f64 = 0.3;
/// An equation that is this near counts as met.
pub const SETTLED_STEP: f64 = 1e-15;
/// A descent that ends this near to all conditions is worth rounding to fractions.
pub const NEAR_DISTANCE: f64 = 1e-4;
/// An inequality that holds by less than this may have to be an equation.
pub const EDGE_DISTANCE: f64 = 1e-7;
/// An unknown's scale is at least this share of its size.
pub const LEAST_SCALE: f64 = 1e-6;
/// How much the conditions of a step give.
pub const ELASTICITY: f64 = 1e-13;
/// The tolerances with which a point is rounded, in turn.
pub const SNAP_TOLERANCES: [f64; 9] = [0.5, 0.1, 0.02, 3e-3, 2e-4, 1e-5, 1e-7, 1e-10, 1e-14];
/// A coordinate may be a multiple of π that is this near, and has no greater denominator than this.
pub const ANGLE_TOLERANCE: f64 = 1e-4;
pub const ANGLE_DENOMINATOR: u32 = 12;
/// An equation with no greater pivot depends on the others.
pub const LEAST_PIVOT: f64 = 1e-6;
/// The pivot of an unknown that is a mere term counts so many times.
pub const TERM_PREFERENCE: f64 = 1000.0;
/// The most Newton steps with which some unknowns follow the rounding of the others.
pub const FOLLOWING_STEPS: usize = 8;
pub const LAST_NEWTON_STEP: f64 = 1e-8;
/// Such an unknown is tested for being a fraction that is within this share of its size.
pub const FRACTION_RADIUS: f64 = 1e-14;
/// If it is none, it is taken to be right to this share of its size.
pub const POINT_RADIUS: f64 = 1e-11;
/// The precision for a sign that neither doubles nor exact values give.
pub const JUDGING_BITS: u32 = 256;
/// The most bits and work for the proof that a point is a solution.
pub const EXHIBITING_BITS: u32 = 1024;
pub const EXHIBITING_WORK: u64 = 30_000_000;
/// Of so many starts, two go on with exact search along lines.
pub const STARTS_PER_LINE_SEARCH: usize = 8;
/// The tolerance with which the end of a descent is rounded for that.
pub const LINE_START_TOLERANCE: f64 = 1e-3;
/// The most times that it goes through the unknowns.
pub const LINE_SWEEPS: usize = 3;
/// The highest degree of a polynomial along a line.
pub const LINE_DEGREE: usize = 128;
/// Its roots are narrowed to so many bits, and by at least so many halvings.
pub const LINE_ROOT_BITS: u32 = 64;
pub const LEAST_ROOT_HALVINGS: u32 = 8;
/// Roots of two polynomials that agree in so many bits are taken for one.
pub const SEPARATING_BITS: u32 = 256;
/// A point between two roots keeps 2 to the minus this of their distance from each.
pub const GAP_CLEARANCE_BITS: u32 = 6;
/// The work of setting up the contractors or the exact prover, for each node.
pub const SETUP_WORK_PER_NODE: u64 = 150;
/// That of a piece beside its boxes, by the number of nodes.
pub const DECIDING_PIECE_WORK: Scaled = Scaled {
    base: 500,
    for_each: 4,
};
/// That of evaluating one gate of a formula.
pub const GATE_WORK: u64 = 8;
/// That of a case which logic alone decides, by the number of gates.
pub const LOGIC_WORK: Scaled = Scaled {
    base: 1000,
    for_each: 30,
};
/// That of putting one region into its cluster.
pub const CLUSTERING_WORK: u64 = 500;
/// That of evaluating a point in doubles, by the number of nodes and terms.
pub const SWEEP_WORK: Scaled = Scaled {
    base: 200,
    for_each: 2,
};
/// Setting up the search for a point takes as much as so many of those.
pub const SWEEPS_PER_SEEKER: u64 = 4;
/// The work of the slopes of one constraint, by its inner nodes, after so many weights for each
/// unit have been cleared.
pub const SLOPES_WORK: Scaled = Scaled {
    base: 20,
    for_each: 4,
};
pub const CLEARED_PER_WORK: u64 = 16;
/// That of the exact values of eight nodes, by the bits of the longest.
pub const EXACT_NODE_WORK: Scaled = Scaled {
    base: 500,
    for_each: 1,
};
/// That of halving the range of a root, beside the polynomial's value.
pub const HALVING_WORK: u64 = 80;

// ---- What things count for, in operations on intervals ----

/// The linear enclosure of one function.
pub const PLANE_WORK: u64 = 20;
/// The leading term of one node.
pub const GROWTH_WORK: u64 = 50;
/// The slopes of one node.
pub const JACOBIAN_WORK: u64 = 4;
/// The precise value of one node at a root's centre.
pub const RESIDUAL_WORK: u64 = 30;
/// One pivot of the simplex, beside its tableau.
pub const PIVOT_WORK: u64 = 6;
/// In a pivot, so many blocks of the tableau count for one operation.
pub const PIVOT_BLOCKS_PER_WORK: u64 = 12;
/// One line of an elimination, beside its entries.
pub const LINE_OVERHEAD: usize = 8;
/// One box of a paper's method, beside its arithmetic.
pub const PAPER_BOX_WORK: u64 = 10;
/// One box of branch and bound. This also limits the certificate's size.
pub const RANGE_BOX_WORK: u64 = 200;
/// The value at a witness, by the number of nodes.
pub const WITNESS_WORK: Scaled = Scaled {
    base: 20,
    for_each: 4,
};

// ---- Claims ----

/// The work with which each obligation of a claim is tried, before any gets more.
pub const FIRST_OBLIGATION_WORK: u64 = 5_000_000;
/// Each round allows so many times the work of the last.
pub const OBLIGATION_WORK_GROWTH: u64 = 8;
