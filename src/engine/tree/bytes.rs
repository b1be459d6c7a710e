//! [`Bytes`]: a quick test that a name or a text has nothing in it that needs care.

use std::ops::RangeInclusive;

use wide::{bytemuck, u8x16, u32x4, u64x2};

/// A set of bytes: those in any of some ranges, except for a few.
pub struct Bytes<'s> {
    pub ranges: &'s [RangeInclusive<u8>],
    pub except: &'s [u8],
}

impl Bytes<'_> {
    pub const ASCII: Self = Self { ranges: &[0..=0x7f], except: &[] };

    /// Whether every byte of `text` is in the set. Most texts are too short for a loop to get up
    /// to speed, so they are covered with pieces that overlap, and tested at one stroke.
    #[inline(always)]
    pub fn cover(&self, text: &str) -> bool {
        let bytes = text.as_bytes();
        let block = if let Some(&last) = bytes.last_chunk() {
            let blocks = bytes.as_chunks().0;
            if !blocks.iter().all(|&block| self.has_all(u8x16::from_array(block))) {
                return false;
            }
            u8x16::from_array(last)
        } else if let Some((&first, &last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            bytemuck::cast(u64x2::from_array([first, last].map(u64::from_ne_bytes)))
        } else if let Some((&first, &last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            bytemuck::cast(u32x4::from_array([first, last, first, last].map(u32::from_ne_bytes)))
        } else if let Some((&first, &last)) = bytes.first().zip(bytes.last()) {
            let all = u32::from_ne_bytes([first, bytes[bytes.len() / 2], last, last]);
            bytemuck::cast(u32x4::splat(all))
        } else {
            return true;
        };
        self.has_all(block)
    }

    #[inline(always)]
    fn has_all(&self, block: u8x16) -> bool {
        let mut found = u8x16::ZERO;
        for range in self.ranges {
            let offset = block - u8x16::splat(*range.start());
            found |= offset.min(u8x16::splat(range.end() - range.start())).simd_eq(offset);
        }
        for &byte in self.except {
            found &= !block.simd_eq(u8x16::splat(byte));
        }
        found.all()
    }
}

#[cfg(test)]
mod tests {
    use super::Bytes;

    #[test]
    fn a_stray_character_is_found_at_every_place_in_a_text_of_every_length() {
        let set = Bytes { ranges: &[b'a'..=b'z', b'0'..=b'9'], except: b"q" };
        for length in 0..70 {
            let clean: String = "az09".chars().cycle().take(length).collect();
            assert!(set.cover(&clean), "{clean}");
            for at in 0..=length {
                for stray in ['q', '`', '{', '/', ':', '\0', 'é'] {
                    let mut text = clean.clone();
                    text.insert(at, stray);
                    assert!(!set.cover(&text), "{text:?}");
                }
            }
        }
    }
}
