//! The rules for React Native trees, some of which also read Android and iOS dumps.
//!
//! An error here is meant to be something that a developer would fix. A case that can be deliberate,
//! or that the tree only makes likely, is a warning.

mod controls;
mod layout;
mod names;
mod props;
mod visual;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use super::rule::Rule;
use crate::engine::meaning::controls::Controls;
use crate::engine::meaning::{Following, Id, Scene};
use crate::engine::tree::Platform;

pub const RULES: [&[Rule]; 5] =
    [names::RULES, controls::RULES, props::RULES, visual::RULES, layout::RULES];

const REACT_NATIVE: &[Platform] = &[Platform::Native];
const ALL_NATIVE: &[Platform] = &[Platform::Native, Platform::Android, Platform::Ios];

const HANDLERS_LOST: &str = "the tree holds no handlers; `capture()` keeps them";

/// A screen, and what the rules work out once for all its nodes.
pub struct Context<'s, 'a> {
    screen: Controls<'s, 'a>,
    /// Whether the older rules may lay the tree out too.
    lays_out: bool,
    first_with_name: OnceCell<HashMap<&'a str, Id>>,
    texts: OnceCell<Following>,
    /// Thousands of controls may be nested in one group.
    group_descriptions: RefCell<HashMap<Id, String>>,
}

impl<'s, 'a> std::ops::Deref for Context<'s, 'a> {
    type Target = Controls<'s, 'a>;

    fn deref(&self) -> &Self::Target {
        &self.screen
    }
}

impl<'s, 'a> Context<'s, 'a> {
    pub fn new(scene: &'s Scene<'a>, density: Option<f64>, ruleset: u8) -> Self {
        Self {
            lays_out: ruleset >= super::LAYOUT_RULESET && scene.platform == Platform::Native,
            screen: Controls::new(scene, density),
            first_with_name: OnceCell::new(),
            texts: OnceCell::new(),
            group_descriptions: RefCell::default(),
        }
    }

    fn has_text_outside(&self, id: Id) -> bool {
        let scene = self.scene;
        let texts = self.texts.get_or_init(|| scene.following(|at| scene.text(at).is_some()));
        texts.inside(0..id).or(texts.inside(scene.descendants(id).end..scene.all().end)).is_some()
    }

    /// One of three texts: for React Native, for Android and for iOS.
    fn pick(&self, [react_native, android, ios]: [&'static str; 3]) -> &'static str {
        match self.scene.platform {
            Platform::Android => android,
            Platform::Ios => ios,
            _ => react_native,
        }
    }
}
