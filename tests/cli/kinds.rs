//! Accepting by kind never takes a change of wording or meaning with it.

use crate::project::Project;

/// Whether `snap` passes once the harmless kinds have been accepted.
fn is_accepted(extension: &str, old: &str, new: &str) -> bool {
    let (project, file) = (Project::new(), format!("fixtures/a.{extension}"));
    project.write(&file, old);
    project.run("update").exits(0);
    project.write(&file, new);
    project.run("snap").exits(1);
    project.run("update --kind props,style,structure").exits(0);
    project.run("snap").code == 0
}

#[test]
fn what_a_user_reads_hears_or_can_do_is_left_failing() {
    let pages = [
        ("<input type=password>", "<input type=text>"),
        ("<label for=a>Email</label><input id=a>", "<label for=a>Email</label><input id=b>"),
        ("<a href=/pay>Pay</a>", "<a href=/home>Pay</a>"),
        ("<p style='opacity: 1'>a</p>", "<p style='opacity: 0'>a</p>"),
        ("<style>p { top: 0 }</style><p>a</p>", "<style>p { display: none }</style><p>a</p>"),
        ("<div><span>19.00</span></div>", "<div><b>NaN</b></div>"),
        ("<div><hr><span>19.00</span></div>", "<div><hr><p><b>NaN</b></p></div>"),
        (
            "<main><i class=sum>19.00</i><hr></main><nav><br></nav>",
            "<main><hr></main><nav><br><i class=sum>NaN</i></nav>",
        ),
    ];
    for (old, new) in pages {
        assert!(!is_accepted("html", old, new), "{old} → {new}");
    }
    let props = [
        (r#"{"secureTextEntry": true}"#, "{}"),
        (r#"{"onPress": "[Function]"}"#, "{}"),
        (r#"{"errorMessage": "Try again"}"#, r#"{"errorMessage": "NaN"}"#),
        (
            r#"{"icon": {"$element": "B", "props": {"children": "5"}}}"#,
            r#"{"icon": {"$element": "B", "props": {"children": "6"}}}"#,
        ),
    ];
    for (old, new) in props {
        let [old, new] = [old, new]
            .map(|props| format!(r#"{{"type": "A", "props": {props}, "children": null}}"#));
        assert!(!is_accepted("json", &old, &new), "{old} → {new}");
    }
}

#[test]
fn looks_and_whole_content_are_accepted() {
    let pages = [
        ("<p id=a data-x=1 style='top: 0'>a</p>", "<p id=b data-x=2 style='top: 1px'>a</p>"),
        ("<ul><li>a</li></ul>", "<ul><li>a</li><li>b</li></ul>"),
        ("<div><span>19.00</span></div>", "<div><b>19.00</b></div>"),
        ("<h1>Old</h1><hr>", "<hr><p>New</p>"),
    ];
    for (old, new) in pages {
        assert!(is_accepted("html", old, new), "{old} → {new}");
    }
}

#[test]
fn a_broken_reference_is_never_told_as_a_renumbering() {
    let project = Project::new();
    project.write("old.html", "<label for=':r0:'>Email</label><input id=':r0:'>");
    project.write("new.html", "<label for=':r0:'>Email</label><input id=':r1:'>");
    let run = project.json("diff old.html new.html").exits(1).says("\"changes_meaning\": true");
    assert_eq!(run.groups(), [r#"a11y: input: id "<id1>" → "<id2>""#]);
}
