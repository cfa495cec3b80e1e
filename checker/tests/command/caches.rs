//! MPFR keeps π for each thread, and a thread that ends without freeing it loses that memory.
//!
//! The test watches GMP's allocator, and so stands among tests that compute in other processes.

use crate::builder::*;
use miranda_traces::{Node, Step};
use std::ffi::c_void;
use std::sync::atomic::{AtomicIsize, Ordering::SeqCst};

/// No other test has numbers of this length.
const BITS: usize = 50_000;
/// The numbers of that length that were made, and those that are still there.
static MADE: AtomicIsize = AtomicIsize::new(0);
static LIVE: AtomicIsize = AtomicIsize::new(0);

unsafe extern "C" {
    fn realloc(block: *mut c_void, bytes: usize) -> *mut c_void;
    fn free(block: *mut c_void);
}

fn count(bytes: usize) -> isize {
    (BITS / 8..BITS / 8 + 32).contains(&bytes).into()
}

extern "C" fn allocate(bytes: usize) -> *mut c_void {
    // SAFETY: a null pointer asks for a new block.
    unsafe { reallocate(std::ptr::null_mut(), 0, bytes) }
}

unsafe extern "C" fn reallocate(block: *mut c_void, old: usize, new: usize) -> *mut c_void {
    MADE.fetch_add(count(new), SeqCst);
    LIVE.fetch_add(count(new) - count(old), SeqCst);
    // SAFETY: GMP passes a block of the C allocator, which is also its default.
    unsafe { realloc(block, new) }
}

unsafe extern "C" fn release(block: *mut c_void, bytes: usize) {
    LIVE.fetch_sub(count(bytes), SeqCst);
    // SAFETY: as above.
    unsafe { free(block) }
}

#[test]
fn a_check_leaves_no_constant_behind_on_any_thread() {
    // SAFETY: these functions and GMP's own can free each other's blocks.
    unsafe {
        gmp_mpfr_sys::gmp::set_memory_functions(Some(allocate), Some(reallocate), Some(release))
    };
    let mut certificate = Certificate::new(&[LINE], &[Node::Pi], &[1], &[Step::Defer(vec![])]);
    certificate.add_piece(0, &[], &[positive(miranda_traces::Reason::Range(1))]);
    for (piece, _) in &mut certificate.pieces {
        piece.precision = BITS as u32;
    }
    for threads in [1, 2] {
        let mut options = one_thread();
        options.threads = threads;
        miranda_check::check(&certificate.bytes()[..], &options).unwrap();
        assert!(MADE.swap(0, SeqCst) > 0);
        assert_eq!(LIVE.load(SeqCst), 0, "with {threads} threads");
    }
}
