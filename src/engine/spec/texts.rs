//! `contains`, `not_contains` and `in_order`: the assertions on a tree's text blocks.

use super::check::Failure;
use crate::engine::meaning::quoting::{self, excerpt};
use crate::engine::meaning::{TextBlock, TextBlocks};
use crate::engine::problem::Site;
use crate::engine::select::nearest;
use crate::engine::select::pattern::Pattern;
use crate::engine::words;

/// The text that counts for one check.
pub struct Texts<'w> {
    all: &'w [TextBlock<'w>],
    blocks: Vec<&'w str>,
}

impl<'w> Texts<'w> {
    pub fn new(text_blocks: &'w TextBlocks<'_>, include_hidden: bool) -> Self {
        let texts =
            text_blocks.blocks.iter().map(|p| if include_hidden { p.text } else { p.visible });
        Self { all: &text_blocks.blocks, blocks: texts.filter(|text| !text.is_empty()).collect() }
    }

    pub fn contains(&self, pattern: &Pattern, site: &Site) -> Option<Failure> {
        if self.blocks.iter().any(|block| pattern.matches(block)) {
            return None;
        }
        let message = format!("{pattern} is not on the screen");
        Some(Failure { site: site.clone(), message, note: Some(self.why_missing(pattern)) })
    }

    pub fn lacks(&self, pattern: &Pattern, site: &Site) -> Option<Failure> {
        let mut found =
            self.blocks.iter().filter_map(|block| Some((block, pattern.find_end(block, 0)?)));
        let (block, end) = found.next()?;
        let others = match found.count() {
            0 => String::new(),
            more => format!(" and {}", words::count(more, "more block")),
        };
        let note = Some(format!("it is in {}{others}", excerpt(block, end)));
        Some(Failure { site: site.clone(), message: format!("{pattern} is on the screen"), note })
    }

    /// Each pattern takes its earliest match after the one before, which may be in the same block.
    pub fn in_order(&self, patterns: &[(Pattern, Site)]) -> Option<Failure> {
        let (mut block, mut offset) = (0, 0);
        for (index, (pattern, site)) in patterns.iter().enumerate() {
            let mut rest = self.blocks.iter().enumerate().skip(block);
            let from = |at| if at == block { offset } else { 0 };
            match rest.find_map(|(at, text)| Some((at, pattern.find_end(text, from(at))?))) {
                Some(found) => (block, offset) = found,
                None => {
                    return self.contains(pattern, site).or_else(|| {
                        let message =
                            format!("{pattern} does not come after {}", patterns[index - 1].0);
                        Some(Failure {
                            site: site.clone(),
                            message,
                            note: Some(self.order_of(patterns)),
                        })
                    });
                }
            }
        }
        None
    }

    fn order_of(&self, patterns: &[(Pattern, Site)]) -> String {
        let asked =
            self.blocks.iter().filter(|block| patterns.iter().any(|(p, _)| p.matches(block)));
        format!("the screen has {}", quoting::list(&asked.copied().collect::<Vec<_>>()))
    }

    fn why_missing(&self, pattern: &Pattern) -> String {
        let hidden = self.all.iter().find_map(|block| {
            Some((block.text, block.hidden_by?, pattern.find_end(block.text, 0)?))
        });
        match hidden {
            Some((text, cause, end)) => format!(
                "{} is there, but hidden by {cause}; `include_hidden = true` would count it",
                excerpt(text, end)
            ),
            None => nearest::describe(pattern, &self.blocks),
        }
    }
}
