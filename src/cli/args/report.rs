//! The flags that say what a report tells, and where it goes.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::values;
use crate::engine::diff::{self, Kind};
use crate::project::accept::Chosen;

#[derive(Args)]
pub struct ExplainArgs {
    /// This group of changes: `update` accepts only it, other commands list it in full; repeatable
    #[arg(long = "group", value_name = "ID", value_delimiter = ',')]
    groups: Vec<String>,
    /// The same, for all changes of this kind; repeatable
    #[arg(long = "kind", value_name = "KIND", value_delimiter = ',')]
    #[arg(value_parser = values::parser::<Kind>())]
    kinds: Vec<Kind>,
    /// How to show what changed
    #[arg(long, value_name = "STYLE", default_value = "structure", help_heading = "Report")]
    diff: DiffStyle,
    /// With `--diff lines`, the most changed lines to show for one tree; 0 shows all
    #[arg(long, value_name = "N", default_value_t = 60, help_heading = "Report")]
    max_lines: usize,
}

impl ExplainArgs {
    pub fn choice(&self) -> Chosen {
        let groups = self.groups.iter().map(|id| id.trim_matches(['[', ']']).to_lowercase());
        Chosen { groups: groups.collect(), kinds: self.kinds.clone(), looks_same: false }
    }

    /// What the reports that were asked for need of a diff.
    pub fn detail(&self, report: &ReportArgs, is_shard: bool) -> diff::Extras {
        let writes = |format| {
            report.format == format || report.more.iter().any(|(other, _)| *other == format)
        };
        let max_lines = if self.max_lines == 0 { usize::MAX } else { self.max_lines };
        // A shard's JSON has to hold what the merged page will show.
        let is_for_page = writes(Format::Html) || (is_shard && writes(Format::Json));
        diff::Extras {
            max_lines: (self.diff == DiffStyle::Lines).then_some(max_lines),
            side_by_side: is_for_page,
            sketch: is_for_page,
            line_numbers: writes(Format::Github) || writes(Format::Json),
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum DiffStyle {
    /// What happened to the nodes, with the same change in many places reported once
    Structure,
    /// The snapshots' lines, with the changed words marked
    Lines,
}

#[derive(Args)]
pub struct ReportArgs {
    /// The form of the report
    #[arg(long, default_value = "human", help_heading = "Report")]
    pub format: Format,
    /// Write the report to this file, and the human one to the terminal
    #[arg(long, value_name = "FILE", help_heading = "Report")]
    pub output: Option<PathBuf>,
    /// Write one more report, as in html=report.html; repeatable
    #[arg(long = "report", value_name = "FORMAT=FILE", help_heading = "Report")]
    #[arg(value_parser = format_and_file)]
    pub more: Vec<(Format, PathBuf)>,
}

fn format_and_file(text: &str) -> Result<(Format, PathBuf), String> {
    let (format, file) = text
        .split_once('=')
        .filter(|(_, file)| !file.is_empty())
        .ok_or("write it as junit=report.xml")?;
    let known = Format::value_variants().iter().filter_map(Format::to_possible_value);
    let known: Vec<_> = known.map(|format| format.get_name().to_owned()).collect();
    let unknown = |_| format!("the formats are {}", known.join(", "));
    Ok((Format::from_str(format, true).map_err(unknown)?, file.into()))
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Human,
    Json,
    Junit,
    Github,
    Markdown,
    Html,
}

/// The forms of output that judges nothing.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ListFormat {
    Human,
    Json,
}
