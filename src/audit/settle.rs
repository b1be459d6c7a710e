//! What becomes of the baseline at the end of a run.

use std::collections::HashMap;

use super::baseline::Baseline;
use super::summary::{NAMED, Notes, Tree};
use super::{Audit, Audited, Mode};
use crate::problem::Problem;
use crate::words::{count, printable};

impl Audit {
    /// Compares the baseline with what was found, and writes it if that was asked for. An entry is
    /// only touched if its rule ran on its tree, or its tree is gone.
    pub(super) fn settle(
        &self,
        old: &Baseline,
        trees: &[Tree],
        is_gone: &dyn Fn(&str) -> bool,
        flags: &str,
    ) -> Result<Notes, Problem> {
        let audits: HashMap<&str, &Audited> =
            trees.iter().map(|tree| (tree.name, tree.audited)).collect();
        let mut new = Baseline::empty(old.path.clone());
        let mut fixed = Vec::new();
        for (tree, known) in &old.trees {
            let audited = audits.get(tree.as_str());
            // A run on another folder misses trees too, so an update keeps them.
            let is_gone = self.mode != Mode::Update && audited.is_none() && is_gone(tree);
            for (key @ (rule, node), &before) in known {
                let now = match audited
                    .filter(|audited| audited.settled.iter().any(|settled| settled.id == rule))
                {
                    Some(audited) => before.min(
                        [&audited.found, &audited.doubted]
                            .into_iter()
                            .filter_map(|counts| counts.get(key))
                            .sum(),
                    ),
                    None if is_gone => 0,
                    None => before,
                };
                if now > 0 {
                    new.trees.entry(tree.clone()).or_default().insert(key.clone(), now);
                }
                if now < before {
                    fixed.push((
                        before - now,
                        format!(
                            "{rule} on {node} in {tree}{}",
                            if is_gone { ", which is gone" } else { "" }
                        ),
                    ));
                }
            }
        }
        let kept = new.findings();
        for tree in
            trees.iter().filter(|tree| self.mode == Mode::Update && !tree.audited.found.is_empty())
        {
            let counts = new.trees.entry(tree.name.to_owned()).or_default();
            for (key, &found) in &tree.audited.found {
                let known = counts.entry(key.clone()).or_default();
                *known = found.max(*known);
            }
        }

        let (removed, file) = (old.findings() - kept, old.path.display());
        let mut notes: Notes = fixed
            .iter()
            .take(NAMED)
            .map(|(_, entry)| ("Fixed", printable(entry).into_owned()))
            .collect();
        if let Some(rest) = fixed.get(NAMED..).filter(|rest| !rest.is_empty()) {
            notes.push((
                "Fixed",
                format!("and {} more", rest.iter().map(|(findings, _)| findings).sum::<usize>()),
            ));
        }
        if self.mode == Mode::Compare {
            let command = format!("treecheck audit --prune-baseline{flags}{}", self.baseline_flag);
            notes.extend((removed > 0).then(|| {
                (
                    "Baseline",
                    format!(
                        "{} no longer found; update {file} with `{command}`",
                        count(removed, "finding")
                    ),
                )
            }));
            return Ok(notes);
        }
        if new.trees != old.trees || !old.path.exists() {
            new.write()?;
        }
        notes.push((
            "Baseline",
            format!(
                "{file} has {}: {} added, {removed} removed",
                count(new.findings(), "finding"),
                new.findings() - kept
            ),
        ));
        Ok(notes)
    }
}
