//! The two sides of `diff --git`: the snapshot files at a revision, and in the work tree.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use rayon::prelude::*;

use super::diff::Files;
use crate::files;
use crate::problem::Problem;
use crate::report::Report;
use crate::snapshot::Store;
use crate::suite::Source;
use crate::words;

/// The files that differ. `REV...` means where HEAD branched off from REV, as in a pull request.
pub fn changed_files(
    revision: &str,
    paths: &[PathBuf],
    report: &mut Report,
) -> Result<Vec<Files>, Problem> {
    let commit = match revision.strip_suffix("...").or_else(|| revision.strip_suffix("...HEAD")) {
        Some(base) => git(&["merge-base", "--end-of-options", base, "HEAD"], &[]),
        None => git(
            &["rev-parse", "--verify", "--end-of-options", &format!("{revision}^{{commit}}")],
            &[],
        ),
    };
    let commit = String::from_utf8_lossy(&commit?).trim().to_owned();
    let is_wanted = |path: &str| {
        let is_snapshot = [".snap", ".tree"].iter().any(|end| path.ends_with(end));
        (is_snapshot && !path.split('/').any(|part| part == "node_modules"))
            || paths.iter().any(|named| named == Path::new(path))
    };
    let mut pairs: Vec<[Option<String>; 2]> = Vec::new();
    let mut fields =
        listed(&["diff", "--name-status", "-z", "--find-renames", "--relative", &commit], paths)?
            .into_iter();
    while let (Some(status), Some(path)) = (fields.next(), fields.next()) {
        pairs.push(match status.as_bytes().first() {
            Some(b'A') => [None, Some(path)],
            Some(b'D') => [Some(path), None],
            Some(b'R' | b'C') => [Some(path), fields.next()],
            _ => [Some(path.clone()), Some(path)],
        });
    }
    pairs.extend(
        listed(&["ls-files", "-z", "--others", "--exclude-standard"], paths)?
            .into_iter()
            .map(|path| [None, Some(path)]),
    );
    let pairs: Vec<_> = pairs
        .into_iter()
        .map(|pair| pair.map(|path| path.filter(|path| is_wanted(path))))
        .filter(|pair| *pair != [None, None])
        .collect();
    if pairs.is_empty() {
        let tracked =
            listed(&["ls-files", "-z"], paths)?.iter().filter(|path| is_wanted(path)).count();
        if tracked == 0 {
            return Err(Problem::new("git tracks no .snap or .tree files here")
                .help("run it at the repository's root, and check any paths"));
        }
        report.notes.push((
            "Unchanged",
            format!("{}, since {revision}", words::count(tracked, "snapshot file")),
        ));
        report.may_be_empty = true;
    }
    let files = pairs.par_iter().map(|[old, new]| {
        let name = name_of(new.as_ref().or(old.as_ref()).map_or(Path::new(""), Path::new));
        let old = old.as_ref().map(|path| {
            let contents = git(&["cat-file", "blob", &format!("{commit}:./{path}")], &[])?;
            Ok(Source {
                contents: Some(contents),
                ..Source::new(name.clone(), format!("{revision}:{path}").into())
            })
        });
        Ok([
            old.transpose()?.into_iter().collect(),
            new.iter().map(|path| Source::new(name.clone(), path.into())).collect(),
        ])
    });
    files.collect()
}

/// The arguments that git gives a diff driver: the path, then each side's file, hash and mode.
pub fn driver_files(arguments: &[PathBuf]) -> Result<Vec<Files>, Problem> {
    let [path, old, _, _, new, ..] = arguments else {
        return Err(Problem::new("--driver takes the arguments that git gives it")
            .help("see `treecheck diff --help` for the set-up"));
    };
    let side = |file: &PathBuf| {
        (file != Path::new("/dev/null"))
            .then(|| Source::new(name_of(path), file.clone()))
            .into_iter()
            .collect()
    };
    Ok(vec![[side(old), side(new)]])
}

/// A short name, since the report is about these files and nothing else.
fn name_of(path: &Path) -> String {
    let name = files::slashed(&path.with_extension("")).replace("__snapshots__/", "");
    Store::name_inside(path).unwrap_or(name)
}

fn listed(arguments: &[&str], paths: &[PathBuf]) -> Result<Vec<String>, Problem> {
    Ok(String::from_utf8_lossy(&git(arguments, paths)?)
        .split_terminator('\0')
        .map(str::to_owned)
        .collect())
}

fn git(arguments: &[&str], paths: &[PathBuf]) -> Result<Vec<u8>, Problem> {
    let mut command = Command::new("git");
    command
        .args(arguments)
        .args((!paths.is_empty()).then_some("--"))
        .args(paths)
        .stdin(Stdio::null());
    let output = command.output().map_err(|error| {
        Problem::new(format!("cannot run git: {error}")).help("install it, and put it on the PATH")
    })?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let said = String::from_utf8_lossy(&output.stderr);
    let cause = format!(
        "`git {}` failed: {}",
        arguments.join(" "),
        said.lines().next().unwrap_or("they share no history")
    );
    Err(Problem::new(cause).help("run it inside a repository, and name a revision that is fetched; a shallow clone may lack it"))
}
