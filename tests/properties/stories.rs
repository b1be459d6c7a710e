//! A known edit to a real-looking screen is told as that edit, with its own values, and as no other.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::Tree;

#[derive(Clone)]
struct Part {
    kind: &'static str,
    style: Value,
    id: Option<usize>,
    text: Option<String>,
    children: Vec<Part>,
}

const WORDS: [&str; 8] = ["Anvil", "Rope", "Edit", "Delete", "Total", "Open", "Magnet", "Help"];

fn view(dice: &mut Rng, children: Vec<Part>) -> Part {
    let colour = ["white", "navy", "gold"][dice.usize(..3)];
    let style = json!({ "borderRadius": 20 + dice.u8(..4), "padding": 4 * dice.u8(1..4), "backgroundColor": colour });
    Part { kind: "View", style, id: None, text: None, children }
}

fn label(dice: &mut Rng, words: String) -> Part {
    let style = json!({ "fontSize": 12 + 2 * dice.u8(..3), "borderRadius": 20 });
    Part { kind: "Text", style, id: None, text: Some(words), children: Vec::new() }
}

/// Sections of rows that are built alike, and end in the same button, as a list's are.
fn screen(dice: &mut Rng) -> Part {
    let mut count = 0;
    let section = |_| {
        let (name, action) = (label(dice, String::new()), WORDS[dice.usize(..WORDS.len())]);
        let action = label(dice, action.into());
        let (icon, button) = (view(dice, Vec::new()), view(dice, vec![action]));
        let (icon, row) = (view(dice, vec![icon]), view(dice, Vec::new()));
        let rows = (0..dice.usize(1..5)).map(|_| {
            count += 1;
            let text = Some(format!("{} {count}", WORDS[count % WORDS.len()]));
            let children = vec![icon.clone(), Part { text, ..name.clone() }, button.clone()];
            Part { id: Some(count), children, ..row.clone() }
        });
        let rows = rows.collect();
        let (list, title) = (view(dice, rows), label(dice, format!("Section {count}")));
        view(dice, vec![title, list])
    };
    let sections = (0..3).map(section).collect();
    view(dice, sections)
}

impl Part {
    fn size(&self) -> usize {
        1 + self.children.iter().map(Self::size).sum::<usize>()
    }

    fn at(&mut self, mut number: usize) -> &mut Self {
        if number == 0 {
            return self;
        }
        number -= 1;
        let mut children = self.children.iter_mut();
        loop {
            let child = children.next().unwrap();
            match number.checked_sub(child.size()) {
                Some(rest) => number = rest,
                None => return child.at(number),
            }
        }
    }

    /// The ids are counted from `first`, as a library counts them.
    fn json(&self, first: usize) -> Value {
        let mut props = json!({ "style": self.style });
        if let Some(id) = self.id {
            props["nativeID"] = format!("row-{}", first + id).into();
        }
        let children = self.children.iter().map(|child| child.json(first));
        let children: Vec<Value> = children.chain(self.text.clone().map(Value::from)).collect();
        json!({ "type": self.kind, "props": props, "children": children })
    }
}

/// Changes one part, and gives what the report has to say.
fn edit(part: &mut Part, dice: &mut Rng) -> String {
    match (dice.u8(..3), part.text.clone()) {
        (0, Some(old)) => {
            part.text = Some("Sold out".into());
            format!("\"{old}\" → \"Sold out\"")
        }
        (0, None) if part.children.len() > 1 && part.children[0].id.is_some() => {
            let row = part.children.remove(dice.usize(..part.children.len()));
            format!("is removed, with \"{}\"", row.children[1].text.as_ref().unwrap())
        }
        (1, None) => {
            let new = label(dice, "Sold out".into());
            part.children.insert(dice.usize(..=part.children.len()), new);
            "Text \"Sold out\" is inserted".into()
        }
        _ => format!(
            "borderRadius {} → 8",
            std::mem::replace(&mut part.style["borderRadius"], json!(8))
        ),
    }
}

#[test]
fn a_known_edit_is_told_truly_among_wrappers_and_renumbered_ids() {
    let mut wrong = Vec::new();
    for seed in 0..std::env::var("EDIT_ROUNDS").map_or(500, |rounds| rounds.parse().unwrap()) {
        let dice = &mut Rng::with_seed(seed);
        let old = screen(dice);
        let (mut new, place) = (old.clone(), dice.usize(..old.size()));
        let mut wanted = vec![edit(new.at(place), dice)];
        // Most often the wrapper is where it can be taken for the node that changed.
        let near = [place, place.saturating_sub(1), dice.usize(..new.size())][dice.usize(..3)];
        if dice.u8(..4) > 0 && new.at(near).text.as_deref() != Some("Sold out") {
            let (inner, style) = (new.at(near).clone(), json!({ "borderRadius": 2, "flex": 1 }));
            *new.at(near) = Part { style, ..view(dice, vec![inner]) };
            wanted.push("wrapped in View style={borderRadius: 2, flex: 1}".into());
        }
        let [old, new] = [old.json(0), new.json(dice.usize(..3))]
            .map(|tree| Tree::read(tree.to_string()).unwrap());
        let outcome = new.compare(&old).unwrap();
        let told = outcome.findings().iter().map(|finding| &finding.message);
        let told: Vec<_> = told.filter(|message| !message.contains("renumbered")).collect();
        let is_told = |words: &String| told.iter().any(|message| message.contains(words));
        if told.len() != wanted.len() || !wanted.iter().all(is_told) {
            wrong.push(format!("{seed}: wanted {wanted:?}, and got {told:?}"));
        }
    }
    assert!(wrong.is_empty(), "{} are wrong:\n{}", wrong.len(), wrong.join("\n"));
}
