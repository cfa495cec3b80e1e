//! Why a command or a solve fails.

/// Why there is no result. `Display` gives the cause and, for bad input, the place.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The problem, an option or a certificate to build on is not valid.
    Input,
    /// The input is over a stated limit.
    Limit,
    /// A file could not be read or written.
    Io,
    /// The checker has rejected a certificate.
    Rejected,
}

impl Error {
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error {
            kind,
            message: message.into(),
        }
    }

    #[doc(hidden)]
    pub fn input(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Input, message)
    }

    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl From<miranda_model::Error> for Error {
    fn from(error: miranda_model::Error) -> Error {
        let kind = if error.is_limit() {
            ErrorKind::Limit
        } else {
            ErrorKind::Input
        };
        Error::new(kind, error.to_string())
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Error {
        Error::new(
            ErrorKind::Io,
            format!("cannot write the certificate: {error}"),
        )
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
