//! The one thing that can make two runs differ: a stop from outside.

use crate::Options;
use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Instant,
};

/// The timeout, and the caller's wish to stop.
#[derive(Clone)]
pub struct Clock {
    stop: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Clock {
    /// The timeout counts from now.
    pub fn start(options: &Options) -> Clock {
        Clock {
            stop: Arc::clone(&options.stop),
            deadline: options
                .timeout
                .and_then(|timeout| Instant::now().checked_add(timeout)),
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed) || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}
