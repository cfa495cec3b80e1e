//! `miranda._native`: thin wrappers that take text and give JSON. `_native.pyi` has their types,
//! and the package around them makes them pleasant.

#![cfg(feature = "extension")]
#![forbid(unsafe_code)]

mod certificate;
mod failure;
mod interrupt;
mod question;
mod search;
mod shards;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;
    use std::ffi::OsString;

    #[pymodule_export]
    use crate::{
        certificate::{check, picture},
        question::{Effort, Question},
        search::{audit, prove, range, solve},
        shards::{advance, merge, split},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn miranda_main(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| miranda::internal::main(arguments))
    }

    #[pyfunction]
    fn check_main(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| miranda_check::internal::main(arguments))
    }
}
