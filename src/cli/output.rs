//! [`Output`]: where reports go, and whether they are coloured.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};

use clap::ColorChoice;

use super::args::{Cli, Format, ListFormat, ReportArgs};
use super::inputs;
use crate::engine::problem::Problem;
use crate::report::formats::human::{COLUMNS, Human};
use crate::report::formats::{Palette, github, html, json, junit, markdown};
use crate::report::run::{Exit, Report};

pub struct Output {
    pub stdout: Palette,
    stderr: Palette,
}

impl Output {
    pub fn new(choice: ColorChoice) -> Self {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let palette = |is_terminal: bool| match choice {
            ColorChoice::Always => Palette::Colour,
            ColorChoice::Auto if is_terminal && !refused => Palette::Colour,
            _ => Palette::Plain,
        };
        Self {
            stdout: palette(io::stdout().is_terminal()),
            stderr: palette(io::stderr().is_terminal()),
        }
    }

    /// Trouble comes first, so that the summary and the next command end the run.
    pub fn report(&self, cli: &Cli, report: &Report, args: &ReportArgs) -> Result<Exit, Problem> {
        self.trouble(report);
        let format = if args.output.is_some() { Format::Human } else { args.format };
        to_stdout(|out| write(out, report, format, self.stdout, width()))?;
        let named = args.output.iter().map(|path| (args.format, path));
        for (format, path) in named.chain(args.more.iter().map(|(format, path)| (*format, path))) {
            inputs::refuse_to_overwrite(cli, report, path)?;
            let to_file = || {
                path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
                let mut out = BufWriter::new(File::create(path)?);
                if format == Format::Human {
                    Human::new(&mut out, Palette::Plain, COLUMNS).trouble(report)?;
                }
                write(&mut out, report, format, Palette::Plain, COLUMNS)?;
                out.flush()
            };
            to_file().map_err(|error| Problem::io("write", path, &error))?;
        }
        Ok(report.exit())
    }

    /// The output of a command that shows trees and judges nothing.
    pub fn listing(&self, report: &Report, format: ListFormat) -> Result<Exit, Problem> {
        to_stdout(|out| match format {
            ListFormat::Human => Human::new(out, self.stdout, width()).listing(report),
            ListFormat::Json => json::write(out, report),
        })?;
        self.trouble(report);
        Ok(report.exit())
    }

    /// Clears a terminal for the next report. A log keeps them all.
    pub fn clear(&self) {
        let terminal = console::Term::stdout();
        // At worst the old report stays above the new one.
        let _ = if terminal.is_term() { terminal.clear_screen() } else { Ok(()) };
    }

    pub fn text(&self, text: &str) -> Result<Exit, Problem> {
        to_stdout(|out| out.write_all(text.as_bytes())).map(|()| Exit::Passed)
    }

    pub fn fail(&self, problem: Problem) -> Exit {
        self.trouble(&problem.into());
        Exit::CouldNotCheck
    }

    fn trouble(&self, report: &Report) {
        // If standard error is closed there is nobody to tell, and the exit code still says it.
        let _ = Human::new(&mut BufWriter::new(io::stderr().lock()), self.stderr, width())
            .trouble(report);
    }
}

fn write(
    out: &mut dyn Write,
    report: &Report,
    format: Format,
    palette: Palette,
    width: usize,
) -> io::Result<()> {
    match format {
        Format::Human => Human::new(out, palette, width).report(report),
        Format::Junit => junit::write(out, report),
        Format::Github => github::write(out, report),
        Format::Markdown => markdown::write(out, report),
        Format::Html => html::write(out, report),
        Format::Json => json::write(out, report),
    }
}

/// A reader that has left (`| head`) is no error, and does not change the exit.
fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Problem> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Problem::io("write", "standard output".as_ref(), &error))
        }
        _ => Ok(()),
    }
}

/// The terminal's columns. A reporter that stands between it and this command passes them on.
pub fn width() -> usize {
    let own = console::Term::stdout().size_checked().map(|(_, columns)| usize::from(columns));
    own.or_else(|| std::env::var("TREECHECK_COLUMNS").ok()?.parse().ok())
        .filter(|&columns| columns > 0)
        .unwrap_or(COLUMNS)
}
