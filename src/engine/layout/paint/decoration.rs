//! What a style paints on a box: its shadow, its background and its borders.

use kurbo::{Rect, Vec2};

use super::{Ink, Painter, Radii, Within, hundredths};
use crate::engine::layout::paragraphs::take;
use crate::engine::layout::values::{
    BLACK, Direction, Rgba, Sides, colour, digest, length, number,
};
use crate::engine::layout::{Layout, Placed};
use crate::engine::tree::{Entry, Id, Value};

pub struct Decoration {
    pub opacity: f32,
    pub radii: Radii,
    background: Rgba,
    widths: [f64; 4],
    colours: [Rgba; 4],
    is_dashed: bool,
    shadows: Vec<Shadow>,
}

struct Shadow {
    colour: Rgba,
    offset: Vec2,
    blur: f64,
    spread: f64,
}

impl Decoration {
    /// Takes out of `style` the entries that it accounts for in full.
    pub fn take(style: &mut Vec<Entry>, placed: &Placed, layout: &Layout) -> Self {
        let direction = Direction { is_rtl: placed.is_rtl, swaps_sides: layout.screen.rtl };
        let widths = placed.described.border.map(f64::from);
        let mut colours = Sides::<Option<Rgba>>::default();
        style.retain(|entry| {
            let name = entry.key.strip_prefix("border").and_then(|rest| rest.strip_suffix("Color"));
            let mut set = |name| colours.set(name, Some(colour(entry.value)?), direction);
            name.is_none_or(|name| set(name).is_none() && widths != [0.0; 4])
        });
        let radii = take_radii(style, placed.rect, direction);
        let is_solid =
            |value| (value == Value::String("solid") || widths == [0.0; 4]).then_some(());
        take(style, "borderStyle", is_solid);
        take(style, "borderCurve", |_| (radii == [0.0; 4]).then_some(()));
        take(style, "zIndex", number);
        let background = take(style, "backgroundColor", colour).unwrap_or_default();
        Self {
            opacity: take(style, "opacity", number).unwrap_or(1.0).clamp(0.0, 1.0),
            is_dashed: style.iter().any(|entry| entry.key == "borderStyle"),
            shadows: take_shadows(style, background, layout.screen.is_ios()),
            colours: colours.values.map(|colour| colour.unwrap_or(BLACK)),
            radii,
            background,
            widths,
        }
    }
}

fn take_radii(style: &mut Vec<Entry>, rect: Rect, direction: Direction) -> Radii {
    let (mut radii, mut ranks, shorter) = ([0.0; 4], [0; 4], rect.width().min(rect.height()));
    style.retain(|entry| {
        let name = entry.key.strip_prefix("border").and_then(|rest| rest.strip_suffix("Radius"));
        let (Some(name), Some(radius)) = (name, length(entry.value)) else { return true };
        let (rank, corner, is_mirrored) = match name {
            "" => (1, None, false),
            "TopLeft" => (2, Some(0), direction.swaps_sides),
            "TopRight" => (2, Some(1), direction.swaps_sides),
            "BottomRight" => (2, Some(2), direction.swaps_sides),
            "BottomLeft" => (2, Some(3), direction.swaps_sides),
            "TopStart" | "StartStart" => (3, Some(0), direction.is_rtl),
            "TopEnd" | "StartEnd" => (3, Some(1), direction.is_rtl),
            "BottomEnd" | "EndEnd" => (3, Some(2), direction.is_rtl),
            "BottomStart" | "EndStart" => (3, Some(3), direction.is_rtl),
            _ => return true,
        };
        for at in
            (0..4).filter(|at| corner.is_none_or(|corner| corner ^ usize::from(is_mirrored) == *at))
        {
            if rank >= ranks[at] {
                (radii[at], ranks[at]) = (f64::from(radius.or_zero(shorter as f32)).max(0.0), rank);
            }
        }
        // A percentage makes an ellipse, which is drawn here as a circle.
        number(entry.value).is_none()
    });
    let room = |at: usize| if at.is_multiple_of(2) { rect.width() } else { rect.height() };
    let shares = (0..4).map(|at| room(at) / (radii[at] + radii[(at + 1) % 4]));
    let share = shares.fold(1.0, f64::min);
    radii.map(|radius| radius * share)
}

/// The keys of the other system stay in `style`, unless they draw nothing there either.
fn take_shadows(style: &mut Vec<Entry>, background: Rgba, is_ios: bool) -> Vec<Shadow> {
    let get = |key| style.iter().find(|entry| entry.key == key).map(|entry| entry.value);
    let amount = |key| get(key).map_or(Some(0.0), number).map(f64::from);
    let (elevation, strength) = (amount("elevation"), amount("shadowOpacity"));
    let tint = get("shadowColor").map_or(Some(BLACK), colour);
    let faded =
        |share: f64| tint.map(|[r, g, b, a]| [r, g, b, (f64::from(a) * share.min(1.0)) as u8]);
    let own = match (elevation, strength) {
        (_, Some(strength)) if is_ios && strength > 0.0 => faded(strength).map(|colour| {
            let offset = get("shadowOffset").and_then(Value::as_object).unwrap_or_default();
            let part = |key| offset.get(key).and_then(number).map_or(0.0, f64::from);
            let blur = 2.0 * get("shadowRadius").and_then(number).map_or(3.0, f64::from);
            Shadow { colour, offset: Vec2::new(part("width"), part("height")), blur, spread: 0.0 }
        }),
        (Some(height), _) if !is_ios && height > 0.0 => faded(0.25).map(|colour| Shadow {
            colour,
            offset: Vec2::new(0.0, height / 2.0),
            blur: 1.5 * height,
            spread: 0.0,
        }),
        _ => None,
    };
    let mut shadows: Vec<Shadow> = own.filter(|_| background[3] > 0).into_iter().collect();
    shadows.extend(get("boxShadow").and_then(Value::as_str).into_iter().flat_map(box_shadows));
    style.retain(|entry| match entry.key {
        "elevation" => elevation != Some(0.0),
        "shadowColor" => (elevation, strength) != (Some(0.0), Some(0.0)),
        "shadowOffset" | "shadowOpacity" | "shadowRadius" => strength != Some(0.0),
        _ => true,
    });
    shadows
}

/// Those of CSS's `box-shadow` that fall outside the box.
fn box_shadows(list: &str) -> Vec<Shadow> {
    let split = |text: &str, separator: char| -> Vec<String> {
        let mut depth = 0;
        let is_between = |c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == separator && depth == 0
        };
        text.split(is_between).filter(|part| !part.is_empty()).map(str::to_owned).collect()
    };
    let read = |shadow: &String| {
        let (mut lengths, mut tint) = (Vec::new(), BLACK);
        for word in split(shadow, ' ') {
            match number(Value::String(word.trim_end_matches("px"))) {
                Some(length) => lengths.push(f64::from(length)),
                None => tint = colour(Value::String(&word))?,
            }
        }
        let [x, y, blur, spread] = [0, 1, 2, 3].map(|at| lengths.get(at).copied().unwrap_or(0.0));
        Some(Shadow { colour: tint, offset: Vec2::new(x, y), blur, spread })
    };
    split(list, ',').iter().take(8).filter_map(read).collect()
}

impl Painter<'_, '_> {
    pub(super) fn decorate(&mut self, id: Id, decoration: &Decoration, rect: Rect, within: Within) {
        let &Decoration { radii, widths, colours, is_dashed, .. } = decoration;
        for &Shadow { colour, offset, blur, spread } in &decoration.shadows {
            let (blur, cast) = (blur.max(0.0), (rect + offset).inset(spread + blur.max(0.0) / 2.0));
            let identity = digest(("shadow", colour, hundredths(blur), radii.map(hundredths)));
            self.mark(id, Ink::Shadow { colour, blur, radii }, identity, cast, within);
        }
        self.fill(id, decoration.background, radii, rect, within);
        let seen =
            [0, 1, 2, 3].map(|side| (widths[side] > 0.0 && colours[side][3] > 0).then_some(side));
        let sides = seen.map(|side| side.map(|side| (hundredths(widths[side]), colours[side])));
        if sides != [None; 4] {
            let identity = digest(("border", sides, radii.map(hundredths), is_dashed));
            self.mark(
                id,
                Ink::Border { widths, colours, radii, is_dashed },
                identity,
                rect,
                within,
            );
        }
    }
}
