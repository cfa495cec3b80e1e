//! `miranda manual`. It serves `check` too, which so needs no dependency for it.

use super::shared::{
    exit::Exit,
    streams::{shown, unwritable},
};
use crate::Error;
use clap::{Args, Command, CommandFactory};
use clap_mangen::{
    Man,
    roff::{Roff, roman},
};
use std::{
    fs, io,
    path::{Path, PathBuf},
};

const AFTER_HELP: &str = "\
Examples:
  miranda manual ~/.local/share/man/man1 && man miranda-solve";

/// Write the man pages of miranda, its subcommands and check
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Manual {
    /// Where to write them
    folder: PathBuf,
}

impl Manual {
    pub fn run(self) -> Result<Exit, Error> {
        self.write()
            .map_err(|error| unwritable(&shown(&self.folder), error))?;
        Ok(Exit::Complete)
    }

    fn write(&self) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let checker = miranda_check::internal::Arguments::command();
        for command in [super::Arguments::command(), checker] {
            let mut command = command.disable_help_subcommand(true);
            command.build();
            for command in command.get_subcommands().chain([&command]) {
                write_page(command, &self.folder)?;
            }
        }
        Ok(())
    }
}

fn write_page(command: &Command, folder: &Path) -> io::Result<()> {
    let source = concat!("Miranda ", env!("CARGO_PKG_VERSION"));
    let (man, mut page) = (Man::new(command.clone()).source(source), Vec::new());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    if command.has_subcommands() {
        man.render_subcommands_section(&mut page)?;
    }
    // The generator would fill examples and exit codes into one paragraph.
    if let Some(notes) = command.get_after_help() {
        let mut roff = Roff::new();
        roff.control("SH", ["NOTES"]).control("nf", []);
        roff.text([roman(notes.to_string())]).control("fi", []);
        roff.to_writer(&mut page)?;
    }
    fs::write(folder.join(man.get_filename()), page)
}
