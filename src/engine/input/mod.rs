//! Input as people really save it: any Unicode encoding, and the damage that befalls any format.

pub mod damage;
mod decode;

pub use decode::decode;
