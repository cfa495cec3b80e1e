//! A program written against the first release of `miranda` and `miranda-check`.
//!
//! It names every documented item, field, method and trait implementation, with its type, and is
//! only compiled. A change that needs an edit here breaks someone's program.

pub mod auditing;
pub mod checking;
pub mod solving;

/// Requires the traits of each type, and the automatic ones that all released types have.
#[macro_export]
macro_rules! implement {
    ($($type:ty),+ => $($traits:tt)+) => {
        const _: () = {
            use std::{fmt::Debug, panic::{RefUnwindSafe, UnwindSafe}};
            const fn require<T>()
            where
                T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static + $($traits)+,
            {
            }
            $(require::<$type>();)+
        };
    };
}
