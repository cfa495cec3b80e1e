//! Rust's errors as the package's exceptions.

use miranda::{CheckError, CheckErrorKind, Error, ErrorKind};
use pyo3::{PyErr, exceptions::PyOSError, import_exception};

import_exception!(miranda._errors, InputError);
import_exception!(miranda._errors, LimitError);
import_exception!(miranda._errors, RejectedError);

pub struct Failure(pub PyErr);

pub type Result<T> = std::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let message = error.to_string();
        Failure(match error.kind() {
            ErrorKind::Io => PyOSError::new_err(message),
            ErrorKind::Limit => LimitError::new_err(message),
            ErrorKind::Rejected => RejectedError::new_err(message),
            _ => InputError::new_err(message),
        })
    }
}

impl From<CheckError> for Failure {
    fn from(error: CheckError) -> Failure {
        let message = error.to_string();
        Failure(match error.kind() {
            CheckErrorKind::Io => PyOSError::new_err(message),
            CheckErrorKind::Rejected => RejectedError::new_err(message),
            _ => LimitError::new_err(message),
        })
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Failure {
        Failure(error.into())
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> PyErr {
        failure.0
    }
}
