//! `miranda completions`. It serves `check` too, which so needs no dependency for it.

use super::shared::{exit::Exit, streams::print};
use crate::Error;
use clap::{Args, CommandFactory};
use clap_complete::Shell;

const AFTER_HELP: &str = "\
Examples:
  miranda completions bash > ~/.local/share/bash-completion/completions/miranda
  miranda completions bash check > ~/.local/share/bash-completion/completions/check
  miranda completions zsh > ~/.zfunc/_miranda
  miranda completions fish > ~/.config/fish/completions/miranda.fish";

/// Print a shell's completion script for miranda or for check
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Completions {
    /// The shell that will read the script
    shell: Shell,
    /// The command to complete
    #[arg(default_value = "miranda", value_parser = ["miranda", "check"])]
    command: String,
}

impl Completions {
    pub fn run(self) -> Result<Exit, Error> {
        let mut command = match &self.command[..] {
            "check" => miranda_check::internal::Arguments::command(),
            _ => super::Arguments::command(),
        };
        // The generator panics where it cannot write, as into a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, self.command, &mut script);
        print(&String::from_utf8_lossy(&script), None).map(|()| Exit::Complete)
    }
}
