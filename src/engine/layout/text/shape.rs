//! Turns a word into glyphs. Android also shapes word by word, so nothing kerns across a space.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use harfrust::{Buffer, Direction, Script, ShapeOptions, ShapePlan, ShaperFont};

use super::fonts::Face;
use crate::engine::layout::values::digest;

/// How many words a thread remembers before it starts afresh.
const REMEMBERED: usize = 20_000;

/// Lengths are shares of the font's size.
#[derive(Clone, Copy)]
pub struct Shaped {
    /// 0 if the face lacks it.
    pub id: u32,
    /// Where its characters start in the word.
    pub at: u32,
    pub advance: f32,
    pub offset: [f32; 2],
}

#[derive(Default)]
struct Shaper {
    buffer: Buffer,
    plans: HashMap<(u64, Direction, Option<Script>), ShapePlan>,
    words: HashMap<u64, Rc<[Shaped]>>,
}

thread_local! {
    static SHAPER: RefCell<Shaper> = RefCell::default();
}

/// The glyphs in the order of the characters, whichever way the script runs.
pub fn shape(face: &Face, word: &str) -> Rc<[Shaped]> {
    SHAPER.with_borrow_mut(|Shaper { buffer, plans, words }| {
        if words.len() >= REMEMBERED {
            words.clear();
            plans.clear();
        }
        let work_out = || {
            buffer.reset();
            buffer.push_str(word);
            buffer.guess_segment_properties();
            let (direction, script) = (buffer.direction(), buffer.script());
            let plan = plans
                .entry((face.id, direction, script))
                .or_insert_with(|| ShapePlan::new(&face.font, direction, script, None, &[]));
            let options = ShapeOptions::new().plan(Some(plan));
            if harfrust::shape(&ShaperFont::new(&face.font), buffer, options).is_err() {
                let lacking =
                    |(at, _)| Shaped { id: 0, at: at as u32, advance: 0.0, offset: [0.0; 2] };
                return word.char_indices().map(lacking).collect();
            }
            if direction == Direction::RightToLeft {
                buffer.reverse();
            }
            let share = |units: i32| units as f32 / face.em;
            let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
            glyphs
                .map(|(info, place)| Shaped {
                    id: info.glyph_id,
                    at: info.cluster,
                    advance: share(place.x_advance),
                    offset: [share(place.x_offset), -share(place.y_offset)],
                })
                .collect()
        };
        words.entry(digest((face.id, word))).or_insert_with(work_out).clone()
    })
}
