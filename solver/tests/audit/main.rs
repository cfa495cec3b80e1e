//! Audits, through the library and through the command.

mod command;
mod verdicts;
