//! The exit codes, which are those of `check`.

use crate::ErrorKind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Complete = 0,
    /// The certificate is rejected, an audit disagrees, or a claim is refuted.
    Refuted = 1,
    BadInput = 2,
    Partial = 3,
    OverLimit = 4,
}

impl Exit {
    pub fn of_result(is_complete: bool) -> Exit {
        match is_complete {
            true => Exit::Complete,
            false => Exit::Partial,
        }
    }

    pub fn of_error(kind: ErrorKind) -> Exit {
        match kind {
            ErrorKind::Rejected => Exit::Refuted,
            ErrorKind::Limit => Exit::OverLimit,
            _ => Exit::BadInput,
        }
    }
}
