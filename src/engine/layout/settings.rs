//! The config's `[layout]` table: what a tree cannot say about an app.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::Deserialize;

use super::text::Fonts;
use crate::engine::problem::{Problem, Site};
use crate::engine::settings::file::{At, List, TomlFile};

/// What laying out React Native needs to know of the app.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a [layout] table")]
#[schemars(rename = "Layout")]
pub struct LayoutKeys {
    /// The app's own fonts: `.ttf` and `.otf` files, or folders of them.
    #[serde(default)]
    fonts: List<String>,
    /// The sizes of mocks and of libraries' native views, by their types.
    #[serde(default)]
    sizes: BTreeMap<String, At<SizeKeys>>,
}

/// In points. Without one of the two, it takes what a `View` would.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table with `width`, `height` or neither")]
#[schemars(rename = "Size")]
struct SizeKeys {
    width: Option<f32>,
    height: Option<f32>,
}

/// Gives each font file at a path, with its bytes.
pub type FontReader<'r> = &'r dyn Fn(&Path) -> io::Result<Vec<(PathBuf, Vec<u8>)>>;

#[derive(Default)]
pub struct Settings {
    pub(super) fonts: Fonts,
    pub(super) sizes: BTreeMap<String, [Option<f32>; 2]>,
}

impl Settings {
    /// Without a reader, the app's fonts stay unknown.
    pub fn new(
        file: &TomlFile,
        keys: LayoutKeys,
        root: &Path,
        read: Option<FontReader>,
    ) -> Result<Self, Problem> {
        let mut settings = Self::default();
        for (kind, size) in keys.sizes {
            let lengths = [size.get_ref().width, size.get_ref().height];
            if lengths.iter().flatten().any(|length| !(0.0..=100_000.0).contains(length)) {
                let problem = file.problem(size.span(), "no view has this size");
                return Err(problem.help("write numbers of points from 0 to 100000"));
            }
            settings.sizes.insert(kind, lengths);
        }
        for (path, read) in keys.fonts.0.iter().zip(read.iter().cycle()) {
            settings.add_fonts(&file.site(path.span()), read(&root.join(path.get_ref())))?;
        }
        Ok(settings)
    }

    fn add_fonts(
        &mut self,
        site: &Site,
        files: io::Result<Vec<(PathBuf, Vec<u8>)>>,
    ) -> Result<(), Problem> {
        const HELP: &str = "name .ttf or .otf files, or a folder of them, from this file's folder";
        let files = files
            .map_err(|error| site.problem(format!("cannot read this font: {error}")).help(HELP))?;
        if files.is_empty() {
            return Err(site.problem("there is no font in this folder").help(HELP));
        }
        for (path, bytes) in files {
            let help = match bytes.get(..4) {
                Some(b"wOFF" | b"wOF2") => "phones do not read WOFF; name the .ttf or .otf file",
                Some(b"vers") => "this is a pointer of Git LFS; run `git lfs pull`",
                _ => "replace it with a whole .ttf or .otf file",
            };
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            self.fonts.add(&stem, bytes).ok_or_else(|| {
                site.problem(format!("{} is not a font, or is damaged", path.display())).help(help)
            })?;
        }
        Ok(())
    }
}
