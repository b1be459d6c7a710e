//! The shapes of react-native-svg. Gradients are drawn grey, and texts, masks and filters not at all.

use kurbo::{Affine, BezPath, Circle, Ellipse, Rect, RoundedRect, Shape};

use super::{GREY, Ink, Line, Painter, Within, hundredths};
use crate::engine::layout::values::{BLACK, Rgba, colour, digest, number, processed_colour};
use crate::engine::tree::{Entries, Id, Value};

/// How far a curve may be from the shape that it stands for, in the picture's own units.
const ACCURACY: f64 = 0.01;

/// What a group hands down.
#[derive(Clone, Copy)]
struct Brush {
    current: Rgba,
    /// Of the fill, and of the stroke.
    colours: [Option<Rgba>; 2],
    opacities: [f32; 2],
    line: Line,
    is_even_odd: bool,
}

impl Painter<'_, '_> {
    pub(super) fn paint_svg(&mut self, id: Id, content: Rect, mut within: Within) {
        let nodes = &self.layout.nodes;
        let props = nodes.props(id);
        // Any change inside counts, whether or not it is drawn.
        self.note(id, nodes.node(id).map(|node| node.children), content, within);
        within.window = within.window.intersect(within.transform.transform_rect_bbox(content));
        within.transform *= view_box(props, content);
        let current = ["color", "tintColor"].iter().find_map(|key| any_colour(props.get(key)?));
        let brush = Brush {
            current: current.unwrap_or(BLACK),
            colours: [Some(BLACK), None],
            opacities: [1.0; 2],
            line: Line { width: 1.0, is_round: false },
            is_even_odd: false,
        };
        nodes.children(id).for_each(|child| self.paint_shape(child, brush, within));
    }

    fn paint_shape(&mut self, id: Id, mut brush: Brush, mut within: Within) {
        let nodes = &self.layout.nodes;
        let (kind, props) = (nodes.kind(id), nodes.props(id));
        brush.take(props);
        within.opacity *= props.get("opacity").and_then(number).unwrap_or(1.0).clamp(0.0, 1.0);
        if let Some(Value::List(parts)) = props.get("matrix") {
            let parts: Vec<f64> =
                parts.iter().filter_map(|&part| number(part)).map(f64::from).collect();
            within.transform *= parts.try_into().map(Affine::new).unwrap_or_default();
        }
        if kind == "RNSVGGroup" {
            return nodes.children(id).for_each(|child| self.paint_shape(child, brush, within));
        }
        let Some(path) = outline(kind, props) else { return };
        let rect = path.bounding_box();
        for (at, line) in [None, Some(brush.line)].into_iter().enumerate() {
            let Some(mut colour) = brush.colours[at].filter(|_| rect.is_finite()) else { continue };
            colour[3] = (f32::from(colour[3]) * brush.opacities[at]) as u8;
            let width = line.map_or(0.0, |line| line.width);
            let identity = digest((kind, props.get("d"), colour, hundredths(width)));
            let ink =
                Ink::Path { path: path.clone(), colour, line, is_even_odd: brush.is_even_odd };
            self.mark(id, ink, identity, rect.inset(width / 2.0), within);
        }
    }
}

impl Brush {
    /// The library writes defaults into every node, and lists in `propList` what was really set.
    fn take(&mut self, props: Entries) {
        let own = |key: &'static str| match props.get("propList") {
            Some(Value::List(set)) if set.contains(&Value::String(key)) => props.get(key),
            _ => None,
        };
        self.current = props.get("color").and_then(any_colour).unwrap_or(self.current);
        for (at, [paint, opacity]) in
            [["fill", "fillOpacity"], ["stroke", "strokeOpacity"]].iter().enumerate()
        {
            self.colours[at] = own(paint).map_or(self.colours[at], |value| self.colour_of(value));
            self.opacities[at] = own(opacity).and_then(number).unwrap_or(self.opacities[at]);
        }
        self.line.width = own("strokeWidth").and_then(number).map_or(self.line.width, f64::from);
        self.line.is_round =
            own("strokeLinecap").map_or(self.line.is_round, |cap| number(cap) == Some(1.0));
        self.is_even_odd =
            own("fillRule").map_or(self.is_even_odd, |rule| number(rule) == Some(0.0));
    }

    /// `{ type, payload }`, or in older versions `[type, payload]` or the payload alone.
    fn colour_of(&self, paint: Value) -> Option<Rgba> {
        let (sort, payload) = match paint {
            Value::Object(fields) => (fields.get("type"), fields.get("payload")),
            Value::List(parts) => (parts.first().copied(), parts.get(1).copied()),
            other => return any_colour(other),
        };
        match sort?.as_text()? {
            "0" => any_colour(payload?),
            "2" => Some(self.current),
            _ => Some(GREY),
        }
    }
}

fn any_colour(value: Value) -> Option<Rgba> {
    colour(value).or_else(|| processed_colour(value))
}

fn view_box(props: Entries, content: Rect) -> Affine {
    let part = |key| props.get(key).and_then(number).map_or(0.0, f64::from);
    let corner = Affine::translate(content.origin().to_vec2());
    let (width, height) = (part("vbWidth"), part("vbHeight"));
    if width <= 0.0 || height <= 0.0 {
        return corner;
    }
    let (across, down) = (content.width() / width, content.height() / height);
    let align = props.string("align").unwrap_or("xMidYMid");
    let (across, down) = match part("meetOrSlice") == 1.0 {
        _ if align == "none" => (across, down),
        true => (across.max(down), across.max(down)),
        false => (across.min(down), across.min(down)),
    };
    let share = |mid, max| {
        if align.contains(max) {
            1.0
        } else if align.contains(mid) {
            0.5
        } else {
            0.0
        }
    };
    let free = (content.width() - width * across, content.height() - height * down);
    corner
        * Affine::translate((free.0 * share("xMid", "xMax"), free.1 * share("YMid", "YMax")))
        * Affine::scale_non_uniform(across, down)
        * Affine::translate((-part("minX"), -part("minY")))
}

fn outline(kind: &str, props: Entries) -> Option<BezPath> {
    let part = |key| props.get(key).and_then(number).map_or(0.0, f64::from);
    let centre = (part("cx"), part("cy"));
    Some(match kind {
        "RNSVGPath" => {
            BezPath::from_svg(props.string("d").filter(|data| has_plain_numbers(data))?).ok()?
        }
        "RNSVGCircle" => Circle::new(centre, part("r")).to_path(ACCURACY),
        "RNSVGEllipse" => Ellipse::new(centre, (part("rx"), part("ry")), 0.0).to_path(ACCURACY),
        "RNSVGLine" => {
            kurbo::Line::new((part("x1"), part("y1")), (part("x2"), part("y2"))).to_path(ACCURACY)
        }
        "RNSVGRect" => {
            let rect =
                Rect::from_origin_size((part("x"), part("y")), (part("width"), part("height")));
            RoundedRect::from_rect(rect, part("rx").max(part("ry"))).to_path(ACCURACY)
        }
        _ => return None,
    })
}

/// An arc is cut into more curves the larger it is, without any limit.
fn has_plain_numbers(data: &str) -> bool {
    let is_huge = |(at, _)| data[at + 1..].starts_with(|c: char| c == '+' || c.is_ascii_digit());
    let longest = data
        .split(|c: char| !c.is_ascii_digit() && c != '.')
        .map(|part| part.find('.').unwrap_or(part.len()))
        .max();
    longest < Some(12) && !data.match_indices(['e', 'E']).any(is_huge)
}
