//! The headers of tables, and the cells that they are for.

use std::collections::HashSet;

use super::Context;
use crate::engine::audit::rule::{Inspection, RELATIONSHIPS, Rule, RuleSetting, Verdict};
use crate::engine::meaning::{Id, aria};

pub const RULES: &[Rule] = &[
    Rule {
        id: "td-headers-attr",
        demand: "A cell's headers attribute names other cells of its table",
        impact: "Screen reader users hear the cell without its headers.",
        details: "A table with another role is left alone.",
        wcag: RELATIONSHIPS,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<table><tr><th id="a">Price</th></tr><tr><td headers="b">5</td></tr></table>"#,
        passing: r#"<table><tr><th id="a">Price</th></tr><tr><td headers="a">5</td></tr></table>"#,
        check: Inspection::Dom(headers),
    },
    Rule {
        id: "th-has-data-cells",
        demand: "Every header has a cell that it is for",
        impact: "Screen reader users are told of a row or a column that has nothing in it.",
        details: "A table with no data yet, or with cells that span rows, cannot be judged.",
        wcag: RELATIONSHIPS,
        ruleset: 2,
        level: RuleSetting::Warn,
        failing: "<table><tr><th>Item</th><th>Price</th></tr><tr><td>Anvil</td></tr></table>",
        passing: "<table><tr><th>Item</th></tr><tr><td>Anvil</td></tr></table>",
        check: Inspection::Dom(has_cells),
    },
    Rule {
        id: "scope-attr-valid",
        demand: "A scope is on a th, and is row, col, rowgroup or colgroup",
        impact: "Screen reader users hear the wrong headers for a cell, or none.",
        details: "HTML has no `scope` on a `td`.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<table><tr><th scope="column">Item</th></tr></table>"#,
        passing: r#"<table><tr><th scope="col">Item</th></tr></table>"#,
        check: Inspection::Dom(scope),
    },
    Rule {
        id: "table-duplicate-name",
        demand: "A table's summary does not repeat its caption",
        impact: "Screen reader users hear the same words twice.",
        details: "Letter case does not count.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<table summary="Prices"><caption>Prices</caption></table>"#,
        passing: r#"<table summary="By weight"><caption>Prices</caption></table>"#,
        check: Inspection::Dom(summary),
    },
];

fn is_table(page: &Context, id: Id) -> bool {
    matches!(page.role(id), Some("table" | "grid" | "treegrid"))
}

fn table_of(page: &Context, id: Id) -> Option<Id> {
    page.scene.ancestors(id).find(|&above| page.tag(above) == "table" || is_table(page, above))
}

fn headers(page: &Context, id: Id) -> Verdict {
    let is_cell = |at| matches!(page.tag(at), "td" | "th");
    let Some(names) = is_cell(id).then(|| page.element(id).filled("headers")).flatten() else {
        return Verdict::Inapplicable;
    };
    let Some(table) = table_of(page, id)
        .filter(|&table| is_table(page, table) && !page.paint(table).is_off_screen)
    else {
        return Verdict::Inapplicable;
    };
    let is_header = |name| {
        page.with_id(id, name)
            .is_some_and(|at| at != id && is_cell(at) && table_of(page, at) == Some(table))
    };
    Verdict::unless(
        names.split_ascii_whitespace().all(is_header),
        "headers names something that is no other cell of this table",
        "list the ids of its header cells",
    )
}

/// The outermost nodes inside `parent` that have one of some roles.
fn parts(page: &Context, parent: Id, roles: &str) -> Vec<Id> {
    let (mut found, inside) = (Vec::new(), page.scene.descendants(parent));
    let mut at = inside.start;
    while at < inside.end {
        let is_part = page.role(at).is_some_and(|role| aria::lists(roles, role));
        found.extend((is_part && page.is_exposed(at)).then_some(at));
        at = if is_part || is_table(page, at) { page.scene.descendants(at).end } else { at + 1 };
    }
    found
}

fn has_cells(page: &Context, id: Id) -> Verdict {
    if !is_table(page, id) {
        return Verdict::Inapplicable;
    }
    let rows: Vec<Vec<Id>> = parts(page, id, "row")
        .into_iter()
        .map(|row| parts(page, row, "cell columnheader gridcell rowheader"))
        .collect();
    let cells = || rows.iter().flatten().copied();
    let is_header = |cell| matches!(page.role(cell), Some("columnheader" | "rowheader"));
    let span = |cell, names: [&str; 2]| {
        names.iter().find_map(|name| page.element(cell).integer(name)).unwrap_or(1).clamp(1, 1000)
            as usize
    };
    if !cells().any(is_header) {
        return Verdict::Inapplicable;
    }
    if cells().all(is_header)
        || cells().any(|cell| span(cell, ["rowspan", "aria-rowspan"]) > 1)
        || page.has_component(page.scene.descendants(id))
    {
        return Verdict::CannotTell("a table has no data yet, or cells that span rows");
    }
    let named: HashSet<Id> = cells().flat_map(|cell| page.referenced(cell, "headers")).collect();
    // From the last row up, so that each header knows the columns that have a cell below it.
    let mut filled: Vec<bool> = Vec::new();
    for row in rows.iter().rev() {
        let mut column = 0;
        for &cell in row {
            let columns = column..column + span(cell, ["colspan", "aria-colspan"]);
            filled.resize(filled.len().max(columns.end), false);
            let has_some = filled[columns.clone()].contains(&true)
                || (page.role(cell) == Some("rowheader") && row.len() > 1);
            if is_header(cell) && !has_some && !named.contains(&cell) && page.has_text(cell) {
                return Verdict::fail(
                    format!("{} is for no cell", page.scene.describe(cell)),
                    "add its cells, or make it a plain cell",
                );
            }
            column = columns.end;
            if page.element(cell).filled("headers").is_none() {
                filled[columns].fill(true);
            }
        }
    }
    Verdict::Pass
}

fn scope(page: &Context, id: Id) -> Verdict {
    match (page.tag(id), page.element(id).get("scope")) {
        ("td", Some(_)) => Verdict::fail("a <td> has a scope", "make it a <th>"),
        ("th", Some(scope)) => Verdict::unless(
            aria::lists("row col rowgroup colgroup", &scope.to_ascii_lowercase()),
            "the scope is none that HTML has",
            "write row, col, rowgroup or colgroup",
        ),
        _ => Verdict::Inapplicable,
    }
}

fn summary(page: &Context, id: Id) -> Verdict {
    let Some(summary) =
        (page.tag(id) == "table").then(|| page.element(id).filled("summary")).flatten()
    else {
        return Verdict::Inapplicable;
    };
    let repeats = |child| {
        page.tag(child) == "caption"
            && page.scene.content(child).trim().to_lowercase() == summary.trim().to_lowercase()
    };
    Verdict::unless(
        !page.scene.children(id).any(repeats),
        "the summary is the same as the caption",
        "remove the summary",
    )
}
