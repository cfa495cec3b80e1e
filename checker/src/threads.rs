//! How many threads a check can afford.

/// The address space that a thread takes before it does anything: its stack, and the heap that
/// the C library reserves for it.
const THREAD: usize = 160 << 20;

/// Under `ulimit -v`, threads get what is left beside the memory limit and the half again by which
/// growing lists may pass it. A failed allocation would abort the process.
pub fn affordable(wanted: usize, max_memory: usize) -> usize {
    let spare =
        address_space().map(|all| all.saturating_sub(max_memory.saturating_add(max_memory / 2)));
    wanted
        .min(spare.map_or(1024, |spare| spare / THREAD))
        .max(1)
}

fn address_space() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let (_, rest) = limits.split_once("Max address space")?;
    rest.split_whitespace().next()?.parse().ok()
}
