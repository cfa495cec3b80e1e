//! Runs long work without the GIL, and yet answers Ctrl-C.
//!
//! Python runs signal handlers only on its main thread, and only when asked. So the work goes to a
//! thread of its own, while the caller's keeps asking.

use crate::failure::{Failure, Result};
use pyo3::Python;
use std::{
    io::{self, Read, Seek, SeekFrom},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{RecvTimeoutError, channel},
    },
    time::Duration,
};

pub type Stop = Arc<AtomicBool>;

const PATIENCE: Duration = Duration::from_millis(50);
/// What a command's main thread has.
const STACK: usize = 8 << 20;

/// If a signal handler raises, `work` is told to stop, and the exception is raised once it has.
pub fn interruptible<T: Send>(
    py: Python,
    work: impl FnOnce(&Stop) -> Result<T> + Send,
) -> Result<T> {
    interruptible_by(py, &Stop::default(), work)
}

/// The same with a flag that others may set too. It is set once the work has ended.
pub fn interruptible_by<T: Send>(
    py: Python,
    stop: &Stop,
    work: impl FnOnce(&Stop) -> Result<T> + Send,
) -> Result<T> {
    py.detach(|| {
        std::thread::scope(|scope| {
            let (running, ended) = channel::<()>();
            let builder = std::thread::Builder::new().stack_size(STACK);
            let worker = builder.spawn_scoped(scope, move || {
                let _running = running;
                work(stop)
            })?;
            let mut signals = Ok(());
            while signals.is_ok() && ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout)
            {
                // There is nobody to ask while the interpreter shuts down.
                signals = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
            }
            stop.store(true, Ordering::Relaxed);
            let result = worker.join();
            signals.map_err(Failure)?;
            result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}

/// A source that fails once it is told to stop, which ends whatever reads it.
pub struct Stoppable<R>(pub R, pub Stop);

impl<R: Read> Read for Stoppable<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.1.load(Ordering::Relaxed) {
            true => Err(io::Error::other("interrupted")),
            false => self.0.read(buffer),
        }
    }
}

impl<R: Seek> Seek for Stoppable<R> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.0.seek(position)
    }
}
