//! What both commands need to talk to a terminal.

pub use miranda_model::terminal::harmless;
use std::{
    io::{IsTerminal, Write},
    time::{Duration, Instant},
};

/// A line on standard error that appears after a second, on a terminal only, and then vanishes.
pub struct Progress {
    start: Instant,
    due: Option<Instant>,
    shown: bool,
}

impl Progress {
    pub fn start() -> Progress {
        let start = Instant::now();
        let terminal = std::io::stderr().is_terminal();
        Progress {
            start,
            due: terminal.then(|| start + Duration::from_secs(1)),
            shown: false,
        }
    }

    pub fn update(&mut self, line: impl FnOnce() -> String) {
        let now = Instant::now();
        if self.due.is_some_and(|due| now >= due) {
            let seconds = (now - self.start).as_secs();
            // A lost progress line harms nothing.
            let _ = write!(std::io::stderr(), "\r{seconds} s: {}\x1b[K", line());
            (self.due, self.shown) = (Some(now + Duration::from_millis(200)), true);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.shown {
            let _ = write!(std::io::stderr(), "\r\x1b[K");
        }
    }
}
