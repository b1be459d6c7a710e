//! What a change does to a screen, in words.

use crate::engine::layout::{Effect, Happening};
use crate::engine::snapshot::quote;
use crate::engine::words::count;

pub const LOOKS_THE_SAME: &str = "looks the same";

pub fn sentence(effect: &Effect) -> String {
    let subject = if effect.is_text { quote(&effect.subject) } else { effect.subject.clone() };
    let what = match effect.happening {
        Happening::NothingMoves => return "nothing moves".into(),
        Happening::Resizes([[a, b], [c, d]]) => format!("goes from {a} × {b} to {c} × {d} pt"),
        Happening::Moves([across, down]) => {
            let ways = [(down, ["up", "down"]), (across, ["left", "right"])];
            let ways = ways.iter().filter(|(length, _)| *length != 0.0);
            let ways = ways.map(|(length, words)| {
                format!("{} pt {}", length.abs(), words[usize::from(*length > 0.0)])
            });
            format!("moves {}", ways.collect::<Vec<_>>().join(" and "))
        }
        Happening::Wraps([old, new]) => format!("takes {}, not {old}", count(new, "line")),
        Happening::NoLongerCut => "is no longer cut off".into(),
        Happening::Gone => "can no longer be seen".into(),
        Happening::CutOff => "is now cut off".into(),
    };
    let screen = effect.screen.as_ref().map(|screen| format!(" on {}", quote(screen)));
    format!("{subject} {what}{}", screen.unwrap_or_default())
}
