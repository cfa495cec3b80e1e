//! The stated limits, which bound the time and memory that any input can take.

/// The size of a problem file, or of one option.
pub const MAX_FILE_BYTES: usize = 16 << 20;
pub const MAX_TOKENS: usize = 4_000_000;
/// Brackets, signs and loops inside one another.
pub const MAX_NESTING: usize = 1_000;
/// Operations inside one another once functions are expanded.
pub const MAX_DEPTH: usize = 6_000;
/// Holds the two depths above even without optimisation. Untouched pages cost nothing.
pub const STACK_BYTES: usize = 64 << 20;
/// Turns of a loop, terms of a `sum`, entries of a matrix, unknowns, and constraints.
pub const MAX_COUNT: usize = 1_000_000;
/// The problems of a sweep.
pub const MAX_SWEEP: usize = 100_000;
/// The name of a variable, with its index, in UTF-8. The checker takes no longer one.
pub const MAX_NAME_BYTES: usize = 256;
/// The magnitude of an integer exponent.
pub const MAX_EXPONENT: i32 = 1_000_000;
/// Numerators and denominators have fewer bits than this.
pub const MAX_BITS: u32 = 1 << 19;
/// Steps of expansion. One stands for about a tenth of a microsecond, or 25 bytes kept.
pub const MAX_STEPS: usize = 20_000_000;
/// Brackets inside one another in an SMT-LIB script.
pub const MAX_SCRIPT_NESTING: usize = 100_000;
/// The responses to a script's `get-model` and `get-value`, together.
pub const MAX_RESPONSE_BYTES: usize = 64 << 20;
/// The parts of a claim, each of which needs a proof of its own.
pub const MAX_DENIALS: usize = 4096;
