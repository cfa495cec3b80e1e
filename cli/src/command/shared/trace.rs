//! Where a certificate goes. A file appears whole or not at all, so a failure never destroys an
//! older one.

use super::streams::{is_standard, shown, unwritable};
use crate::Error;
use std::{
    fs::{self, File},
    io::{self, BufWriter, IsTerminal, Seek, Write},
    path::{Path, PathBuf},
};
use tempfile::TempPath;

pub struct Trace {
    /// Written as the search goes.
    file: Option<BufWriter<File>>,
    /// A pipe or device, which cannot be renamed over or read back.
    stream: Option<BufWriter<Box<dyn Write>>>,
    /// The file's temporary name, and the name that it will get.
    rename: Option<(TempPath, PathBuf)>,
    name: String,
}

impl Trace {
    /// With `read_back`, the certificate is kept in a file even where `path` names none.
    pub fn create(path: Option<&Path>, read_back: bool) -> Result<Trace, Error> {
        let name = path.map_or("a temporary file".into(), shown);
        let mut trace = Trace {
            file: None,
            stream: None,
            rename: None,
            name,
        };
        trace
            .open(path, read_back)
            .map_err(|error| trace.failure(&error))?;
        Ok(trace)
    }

    fn open(&mut self, path: Option<&Path>, read_back: bool) -> io::Result<()> {
        let buffered = |file| Some(BufWriter::with_capacity(1 << 16, file));
        match path {
            None => {}
            Some(path) if is_standard(path) && io::stdout().is_terminal() => {
                return Err(io::Error::other(
                    "a certificate is binary; redirect it, or name a file",
                ));
            }
            Some(path) if is_standard(path) => {
                self.stream = Some(BufWriter::new(Box::new(io::stdout())))
            }
            Some(path) if fs::metadata(path).is_ok_and(|found| !found.is_file()) => {
                self.stream = Some(BufWriter::new(Box::new(File::create(path)?)));
            }
            Some(path) => {
                // Through a link, it is the file behind it that is replaced.
                let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
                let create = |path: &Path| {
                    File::options()
                        .read(true)
                        .write(true)
                        .create_new(true)
                        .open(path)
                };
                let folder = target.parent().unwrap_or(Path::new("."));
                let (file, temporary) = tempfile::Builder::new()
                    .prefix(".miranda-")
                    .make_in(folder, create)?
                    .into_parts();
                (self.file, self.rename) = (buffered(file), Some((temporary, target)));
            }
        }
        if read_back && self.file.is_none() {
            self.file = buffered(tempfile::tempfile()?);
        }
        Ok(())
    }

    fn failure(&self, error: &io::Error) -> Error {
        unwritable(&self.name, error)
    }

    /// The certificate from its start, if it is kept in a file.
    pub fn read_back(&mut self) -> Result<Option<File>, Error> {
        let rewound =
            |file: &mut BufWriter<File>| file.rewind().and_then(|()| file.get_ref().try_clone());
        self.file
            .as_mut()
            .map(rewound)
            .transpose()
            .map_err(|error| self.failure(&error))
    }

    /// Gives the file its name. Without this call it is removed.
    pub fn keep(mut self) -> Result<(), Error> {
        self.flush()?;
        match self.rename.take() {
            Some((temporary, target)) => temporary
                .persist(target)
                .map_err(|error| self.failure(&error.error)),
            None => Ok(()),
        }
    }

    fn each(&mut self, action: impl Fn(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let file = self.file.as_mut().map_or(Ok(()), |file| action(file));
        let both = file.and_then(|()| self.stream.as_mut().map_or(Ok(()), |stream| action(stream)));
        both.map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", self.name)))
    }
}

impl Write for Trace {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.each(|sink| sink.write_all(bytes))
            .map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.each(|sink| sink.flush())
    }
}
