//! Selectors that cannot match on some platform, and so prove nothing there by matching nothing.

use super::{Selector, Test};
use crate::engine::meaning::{Field, Scene, State, device_has_role, roles};
use crate::engine::problem::Problem;
use crate::engine::tree::Platform;

impl Selector {
    /// For a selector that passes by matching nothing.
    pub fn refuse_unmatchable(&self, scene: &Scene, include_hidden: bool) -> Result<(), Problem> {
        if let Some((why, help)) =
            self.tests.iter().find_map(|test| self.obstacle(test, scene, include_hidden))
        {
            let cause = format!("{why}, so {} would always pass here", self.text);
            return Err(self.site.problem(cause).help(help));
        }
        self.containing
            .iter()
            .filter(|content| !content.count.allows(0))
            .try_for_each(|content| content.refuse_unmatchable(scene, include_hidden))
    }

    /// Why no node can pass a test, and what to do.
    fn obstacle(
        &self,
        test: &Test,
        scene: &Scene,
        include_hidden: bool,
    ) -> Option<(String, String)> {
        let platform = scene.platform;
        let is_of_roles = matches!(platform, Platform::Aria | Platform::Terminal);
        let lacks = |what: &str| {
            (
                format!("{} trees have no {what}", platform.name()),
                "narrow the check's `trees`".into(),
            )
        };
        match test {
            Test::Role(role) => {
                let common = roles::common(role);
                let help = format!("`role = {{ like = \"{common}\" }}` fits every platform");
                let is_defined = match platform {
                    Platform::Dom | Platform::Aria => roles::is_aria(role),
                    Platform::Terminal => return Some(lacks("roles")),
                    Platform::Outline => common == role,
                    Platform::Android | Platform::Ios => role == "image" || device_has_role(role),
                    Platform::Native | Platform::Custom => true,
                };
                if !is_defined && roles::is_known(role) {
                    return Some((lacks(&format!("role `{role}`")).0, help));
                }
                // React Native takes two spellings of some roles, and an app keeps to one.
                let is_counted = |id| {
                    self.include_hidden.unwrap_or(include_hidden)
                        || scene.library_hiding(id).is_none()
                };
                let own = || {
                    scene.all().filter(|&id| is_counted(id)).filter_map(|id| scene.library_role(id))
                };
                // A count of 0 asks what Testing Library would find, and gets that answer.
                let other = own()
                    .find(|own| own != role && roles::are_synonyms(own, role))
                    .filter(|_| !self.count.allows(0))?;
                (!own().any(|own| own == role))
                    .then(|| (format!("this tree spells that role `{other}`"), help))
            }
            Test::State(..) | Test::Level(_) if platform == Platform::Terminal => {
                Some(lacks("states"))
            }
            Test::Field(Field::TestId | Field::Title, ..) if is_of_roles => {
                Some(lacks("test ids or titles"))
            }
            Test::Style(..)
                if platform.is_device() || platform == Platform::Outline || is_of_roles =>
            {
                Some(lacks("styles"))
            }
            Test::Level(_) if platform.is_device() => Some(lacks("heading levels")),
            Test::State(state @ (State::Expanded | State::Pressed), _)
            | Test::State(state @ State::Busy, true)
                if platform.is_device() =>
            {
                Some(lacks(&format!("`{}` state", state.key())))
            }
            _ => None,
        }
    }
}
