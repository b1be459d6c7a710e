//! A style's `transform`, which moves what is painted and leaves the layout as it is.

use kurbo::{Affine, Rect, Vec2};

use super::flex::Length;
use super::values::{length, number};
use crate::engine::tree::{Entry, Value};

/// Nothing, if it has a step that is not understood or not flat.
pub fn read(steps: Value, origin: Option<Value>, rect: Rect) -> Option<Affine> {
    let Value::List(steps) = steps else { return None };
    let mut whole = Affine::IDENTITY;
    for step in steps {
        for entry in step.as_object()?.iter().filter(|entry| !entry.value.is_nullish()) {
            whole *= one_step(entry, rect)?;
        }
    }
    if whole == Affine::IDENTITY {
        return Some(whole);
    }
    let centre = rect.origin().to_vec2() + origin_in(origin, rect)?;
    let whole = Affine::translate(centre) * whole * Affine::translate(-centre);
    whole.as_coeffs().iter().all(|part| part.abs() < 1e9).then_some(whole)
}

fn one_step(Entry { key, value }: Entry, rect: Rect) -> Option<Affine> {
    let factor = || number(value).map(f64::from);
    Some(match key {
        "translateX" => Affine::translate((distance(length(value)?, rect.width()), 0.0)),
        "translateY" => Affine::translate((0.0, distance(length(value)?, rect.height()))),
        "scale" => Affine::scale(factor()?),
        "scaleX" => Affine::scale_non_uniform(factor()?, 1.0),
        "scaleY" => Affine::scale_non_uniform(1.0, factor()?),
        "rotate" | "rotateZ" => Affine::rotate(angle(value)?),
        "skewX" => Affine::skew(angle(value)?.tan(), 0.0),
        "skewY" => Affine::skew(0.0, angle(value)?.tan()),
        "rotateX" | "rotateY" if angle(value)? == 0.0 => Affine::IDENTITY,
        "perspective" => Affine::IDENTITY,
        _ => return None,
    })
}

fn distance(length: Length, whole: f64) -> f64 {
    length.or_zero(whole as f32).into()
}

fn angle(value: Value) -> Option<f64> {
    let part = |unit| number(Value::String(value.as_str()?.strip_suffix(unit)?)).map(f64::from);
    part("deg").map(f64::to_radians).or_else(|| part("rad"))
}

fn origin_in(origin: Option<Value>, rect: Rect) -> Option<Vec2> {
    let parts: Vec<Value> = match origin {
        None => Vec::new(),
        Some(Value::List(parts)) => parts.to_vec(),
        Some(words) => words
            .as_str()?
            .split_whitespace()
            .map(|word| Value::String(word.trim_end_matches("px")))
            .collect(),
    };
    let mut point = [Length::Percent(50.0); 2];
    for (axis, part) in parts.into_iter().enumerate().take(2) {
        match part.as_str() {
            Some("center") => {}
            Some("left") => point[0] = Length::Points(0.0),
            Some("top") => point[1] = Length::Points(0.0),
            Some("right") => point[0] = Length::Percent(100.0),
            Some("bottom") => point[1] = Length::Percent(100.0),
            _ => point[axis] = length(part)?,
        }
    }
    Some(Vec2::new(distance(point[0], rect.width()), distance(point[1], rect.height())))
}
