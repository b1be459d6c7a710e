//! [`Style`]: what decides a box's size and place, with `start` and `end` already turned into sides.

pub const X: usize = 0;
pub const Y: usize = 1;

/// An index into left, top, right and bottom. An axis is also the side at which it starts.
pub type Side = usize;

/// For a length that is not known. It spreads through sums, and `min` and `max` pass over it.
pub const UNKNOWN: f32 = f32::NAN;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Length {
    #[default]
    Unset,
    Auto,
    Points(f32),
    Percent(f32),
}

impl Length {
    pub fn of(self, whole: f32) -> f32 {
        match self {
            Self::Points(points) => points,
            Self::Percent(share) => share * whole * 0.01,
            Self::Unset | Self::Auto => UNKNOWN,
        }
    }

    pub fn or_zero(self, whole: f32) -> f32 {
        Some(self.of(whole)).filter(|length| !length.is_nan()).unwrap_or(0.0)
    }

    pub fn is_given(self) -> bool {
        matches!(self, Self::Points(_) | Self::Percent(_))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Align {
    #[default]
    Start,
    Center,
    End,
    Stretch,
    Baseline,
    Between,
    Around,
    Evenly,
}

impl Align {
    /// The space before the first of so many things, and the extra space between them.
    pub fn spread(self, free: f32, count: usize) -> [f32; 2] {
        let count = count as f32;
        match self {
            Self::Center => [free / 2.0, 0.0],
            Self::End => [free, 0.0],
            _ if free < 0.0 => [0.0; 2],
            Self::Between if count > 1.0 => [0.0, free / (count - 1.0)],
            Self::Around => [free / count / 2.0, free / count],
            Self::Evenly => [free / (count + 1.0); 2],
            _ => [0.0; 2],
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Wrap {
    #[default]
    Never,
    Forward,
    Backward,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Position {
    #[default]
    Relative,
    Absolute,
    Static,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Overflow {
    #[default]
    Visible,
    Hidden,
    Scroll,
}

/// An axis, and which way things follow each other on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flow {
    pub axis: usize,
    pub is_backward: bool,
}

impl Flow {
    pub fn start(self) -> Side {
        self.axis + 2 * usize::from(self.is_backward)
    }

    pub fn end(self) -> Side {
        (self.start() + 2) % 4
    }
}

#[derive(Clone, Debug, Default)]
pub struct Style {
    pub size: [Length; 2],
    pub min: [Length; 2],
    pub max: [Length; 2],
    pub margin: [Length; 4],
    pub padding: [Length; 4],
    pub border: [f32; 4],
    pub inset: [Length; 4],
    pub gap: [Length; 2],
    pub basis: Length,
    pub grow: f32,
    pub shrink: f32,
    pub ratio: Option<f32>,
    pub is_row: bool,
    pub is_reversed: bool,
    pub is_rtl: bool,
    pub is_content_box: bool,
    pub wrap: Wrap,
    pub justify: Align,
    pub align_items: Option<Align>,
    pub align_self: Option<Align>,
    pub align_content: Align,
    pub position: Position,
    pub overflow: Overflow,
}

/// `width` is always the parent's, of which margins and padding take their percentages.
impl Style {
    /// The way that text runs on an axis.
    pub fn reading(&self, axis: usize) -> Flow {
        Flow { axis, is_backward: axis == X && self.is_rtl }
    }

    pub fn main(&self) -> Flow {
        let reading = self.reading(if self.is_row { X } else { Y });
        Flow { is_backward: reading.is_backward != self.is_reversed, ..reading }
    }

    pub fn cross(&self) -> Flow {
        self.reading(if self.is_row { Y } else { X })
    }

    pub fn margin(&self, side: Side, width: f32) -> f32 {
        self.margin[side].or_zero(width)
    }

    pub fn margins(&self, axis: usize, width: f32) -> f32 {
        self.margin(axis, width) + self.margin(axis + 2, width)
    }

    pub fn has_auto_margin(&self, side: Side) -> bool {
        self.margin[side] == Length::Auto
    }

    /// Padding and border.
    pub fn rim(&self, side: Side, width: f32) -> f32 {
        self.padding[side].of(width).max(0.0) + self.border[side]
    }

    pub fn rims(&self, axis: usize, width: f32) -> f32 {
        self.rim(axis, width) + self.rim(axis + 2, width)
    }

    /// A length of the style, as the size of the whole box.
    pub fn outer(&self, length: Length, axis: usize, whole: f32, width: f32) -> f32 {
        length.of(whole) + if self.is_content_box { self.rims(axis, width) } else { 0.0 }
    }

    /// The least and the most that it may measure.
    pub fn limits(&self, axis: usize, whole: f32, width: f32) -> [f32; 2] {
        [self.min[axis], self.max[axis]].map(|limit| self.outer(limit, axis, whole, width))
    }

    /// A minimum that is also the maximum counts as a size.
    pub fn stated(&self, axis: usize) -> Length {
        let is_pinned = self.max[axis].is_given() && self.max[axis] == self.min[axis];
        if is_pinned { self.max[axis] } else { self.size[axis] }
    }

    pub fn definite(&self, axis: usize, whole: f32, width: f32) -> Option<f32> {
        let stated = self.stated(axis);
        (stated.of(whole) >= 0.0).then(|| self.outer(stated, axis, whole, width))
    }

    pub fn limited(&self, axis: usize, size: f32, whole: f32, width: f32) -> f32 {
        match self.limits(axis, whole, width) {
            [_, max] if max >= 0.0 && size > max => max,
            [min, _] if min >= 0.0 && size < min => min,
            _ => size,
        }
    }

    /// Within its limits, and with room for its padding and border.
    pub fn bounded(&self, axis: usize, size: f32, whole: f32, width: f32) -> f32 {
        self.limited(axis, size, whole, width).max(self.rims(axis, width))
    }

    /// What `aspectRatio` makes of a size on the other axis.
    pub fn by_ratio(&self, axis: usize, other: f32) -> Option<f32> {
        self.ratio.map(|ratio| if axis == X { other * ratio } else { other / ratio })
    }

    pub fn alignment(&self, child: &Self) -> Align {
        match child.align_self.or(self.align_items).unwrap_or(Align::Stretch) {
            Align::Baseline if !self.is_row => Align::Start,
            align => align,
        }
    }

    /// Whether it measures the same in any room that is enough for it, given that its content does.
    pub fn is_rigid(&self) -> bool {
        let is_plain = |length: &Length| match *length {
            Length::Points(points) => points >= 0.0,
            other => !other.is_given(),
        };
        let pairs = [&self.size, &self.min, &self.max, &self.gap].into_iter().flatten();
        (self.grow, self.shrink, self.ratio, self.wrap) == (0.0, 0.0, None, Wrap::Never)
            && !self.basis.is_given()
            && self.overflow != Overflow::Scroll
            && ![self.align_items, self.align_self].contains(&Some(Align::Baseline))
            && pairs.chain(&self.margin).chain(&self.padding).all(is_plain)
    }
}
