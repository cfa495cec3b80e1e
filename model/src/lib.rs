//! Reads problems into statements, and prints statements as Minibex.

#![forbid(unsafe_code)]
