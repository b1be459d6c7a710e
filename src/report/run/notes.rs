//! The lines of the summary for each [`Note`].

use super::{Notes, Outcome, Run, audit};
use crate::engine::words::count;
use crate::project::results::Note;

pub fn lines(note: Note, outcomes: &[Outcome], run: &Run) -> Notes {
    let line = match note {
        Note::CaptureRun { command, is_earlier, wrote, left_out } => {
            let when = if is_earlier { "not run again; earlier, " } else { "" };
            let mut line = format!("{when}`{command}` wrote {}", count(wrote, "tree"));
            if left_out > 0 {
                line += &format!(
                    "; {} left out (--all-trees checks every file)",
                    count(left_out, "other")
                );
            }
            ("Test run", line)
        }
        Note::Partial(why) => ("Partial", format!("{why}, so nothing counts as obsolete")),
        Note::Unjudged { count: snapshots, first } => {
            let snapshots = count(snapshots, "snapshot");
            (
                "Unchecked",
                format!("{snapshots}, such as {first}, whose tests may have been left out"),
            )
        }
        Note::Held { count: snapshots, first } => {
            let snapshots = count(snapshots, "snapshot");
            (
                "Held back",
                format!(
                    "chosen changes that cannot be made without others, in {snapshots}, such as {first}"
                ),
            )
        }
        Note::NoFailedSnapshots => {
            ("Last run", "no snapshot of it is waiting to be accepted".into())
        }
        Note::Shard(shard) => {
            ("Shard", format!("{shard}; `treecheck merge` joins the shards' JSON reports"))
        }
        Note::Unchanged { files, revision } => {
            ("Unchanged", format!("{}, since {revision}", count(files, "snapshot file")))
        }
        Note::Audit { passed_over } => return audit::notes(outcomes, passed_over),
        Note::Baseline { file, fixed, written } => {
            return audit::baseline_notes(&file, &fixed, written, run);
        }
    };
    vec![line]
}
