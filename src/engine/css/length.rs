//! Numbers in CSS: lengths, percentages and angles, with `calc()` and its like worked out.

use cssparser::{ParseError, Parser, Token};

use crate::engine::screen::Screen;

/// A browser's own font size, in pixels.
pub const BASE_SIZE: f64 = 16.0;

/// What relative units stand for, in pixels, as far as that is known.
#[derive(Clone, Copy, Default)]
pub struct Units {
    pub em: Option<f64>,
    pub rem: Option<f64>,
    /// What 100% is. Without it, a percentage stays one.
    pub whole: Option<f64>,
    pub screen: Option<Screen>,
}

/// A number, with `px`, `%`, `deg` or no unit.
#[derive(Clone, Copy)]
pub struct Quantity(pub f64, pub &'static str);

type Parsed<T> = Result<T, ParseError<()>>;

impl Units {
    pub fn quantity(&self, text: &str) -> Option<Quantity> {
        let parsed = Parser::new(text).parse_entirely(|input| self.term(input));
        parsed.ok().filter(|quantity| quantity.0.is_finite())
    }

    /// A bare number counts as pixels, as it does in React's styles.
    pub fn pixels(&self, text: &str) -> Option<f64> {
        self.quantity(text).filter(|quantity| matches!(quantity.1, "px" | "")).map(|px| px.0)
    }

    fn term(&self, input: &mut Parser) -> Parsed<Quantity> {
        // Through a decimal string, or 0.1 would come back as 0.10000000149.
        let exact = |value: f32| value.to_string().parse().unwrap_or(f64::NAN);
        let quantity = match input.next()?.clone() {
            Token::Number { value, .. } => Some(Quantity(exact(value), "")),
            Token::Percentage { unit_value, .. } => Some(match self.whole {
                Some(whole) => Quantity(exact(unit_value) * whole, "px"),
                None => Quantity(exact(unit_value) * 100.0, "%"),
            }),
            Token::Dimension { value, unit, .. } => self
                .unit(&unit.to_ascii_lowercase())
                .map(|Quantity(scale, unit)| Quantity(exact(value) * scale, unit)),
            Token::ParenthesisBlock => Some(input.parse_nested_block(|inside| self.sum(inside))?),
            Token::Function(name) => {
                let all = input
                    .parse_nested_block(|all| all.parse_comma_separated(|one| self.sum(one)))?;
                function(&name.to_ascii_lowercase(), &all)
            }
            _ => None,
        };
        quantity.ok_or_else(ParseError::unexpected_token)
    }

    fn sum(&self, input: &mut Parser) -> Parsed<Quantity> {
        let mut sum = self.product(input)?;
        while let Some(sign) = operator(input, ['+', '-']) {
            let Quantity(more, unit) = self.product(input)?;
            if unit != sum.1 {
                return Err(ParseError::unexpected_token());
            }
            sum.0 += if sign == '+' { more } else { -more };
        }
        Ok(sum)
    }

    fn product(&self, input: &mut Parser) -> Parsed<Quantity> {
        let mut product = self.term(input)?;
        while let Some(sign) = operator(input, ['*', '/']) {
            product = match (sign, product, self.term(input)?) {
                ('*', Quantity(a, ""), Quantity(b, unit))
                | ('*', Quantity(a, unit), Quantity(b, "")) => Quantity(a * b, unit),
                ('/', Quantity(a, unit), Quantity(b, "")) => Quantity(a / b, unit),
                ('/', Quantity(a, own), Quantity(b, other)) if own == other => Quantity(a / b, ""),
                _ => return Err(ParseError::unexpected_token()),
            };
        }
        Ok(product)
    }

    fn unit(&self, unit: &str) -> Option<Quantity> {
        let pixels = match unit {
            "deg" => return Some(Quantity(1.0, "deg")),
            "turn" => return Some(Quantity(360.0, "deg")),
            "px" => 1.0,
            "pt" => 4.0 / 3.0,
            "pc" => 16.0,
            "in" => 96.0,
            "cm" => 96.0 / 2.54,
            "mm" => 9.6 / 2.54,
            "em" => self.em?,
            "rem" => self.rem?,
            _ => {
                let Screen { width, height, .. } = self.screen?;
                let side = match unit.strip_prefix(['s', 'l', 'd']).unwrap_or(unit) {
                    "vw" | "vi" => width,
                    "vh" | "vb" => height,
                    "vmin" => width.min(height),
                    "vmax" => width.max(height),
                    _ => return None,
                };
                side / 100.0
            }
        };
        Some(Quantity(pixels, "px"))
    }
}

fn operator(input: &mut Parser, signs: [char; 2]) -> Option<char> {
    signs.into_iter().find(|&sign| input.try_parse(|input| input.expect_delim(sign)).is_ok())
}

fn function(name: &str, all: &[Quantity]) -> Option<Quantity> {
    let unit = all.first()?.1;
    let numbers: Vec<f64> =
        all.iter().map(|one| (one.1 == unit).then_some(one.0)).collect::<Option<_>>()?;
    let value = match (name, &numbers[..]) {
        ("calc", &[only]) => only,
        ("clamp", &[least, wanted, most]) => wanted.min(most).max(least),
        ("min", _) => numbers.into_iter().reduce(f64::min)?,
        ("max", _) => numbers.into_iter().reduce(f64::max)?,
        _ => return None,
    };
    Some(Quantity(value, unit))
}
