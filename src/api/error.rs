use std::fmt;

use crate::engine::problem::Problem;
use crate::engine::words::printable;

/// Why something could not be read or checked. It prints the position, the cause and what to do.
///
/// ```
/// let error = treecheck::Tree::read("{\"type\": ").unwrap_err();
/// assert!(error.to_string().starts_with("1:9: the JSON ends too early"));
/// ```
#[derive(Clone)]
pub struct Error(pub(super) Problem);

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self(problem) = self;
        let place = match (&problem.file, &problem.position) {
            (None, Some(at)) => format!("{}:{}: ", at.line, at.column),
            _ => problem.place(),
        };
        write!(out, "{}", printable(&(place + &problem.cause)))?;
        problem.help.iter().try_for_each(|help| write!(out, "\n  help: {}", printable(help)))
    }
}

/// The same as `Display`, since this is what a test prints for `?` and `unwrap`.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
