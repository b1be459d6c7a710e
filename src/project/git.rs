//! The two sides of `diff --git`: the snapshot files at a revision, and in the work tree.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use rayon::prelude::*;

use crate::engine::problem::Problem;
use crate::engine::read::files::{self as kinds, Holds, unsure_extension};
use crate::engine::{input, read};
use crate::project::files;
use crate::project::results::{Note, Results};
use crate::project::sources::{Files, Source, sniff};
use crate::project::store::Store;

/// The files that differ. `REV...` means where HEAD branched off from REV, as in a pull request, and
/// `A..B` is two revisions.
pub fn changed_files(revision: &str, paths: &[PathBuf]) -> Result<(Vec<Files>, Results), Problem> {
    let resolve = |name: &str| {
        let name = format!("{}^{{commit}}", if name.is_empty() { "HEAD" } else { name });
        Ok::<_, Problem>(
            String::from_utf8_lossy(&git(
                &["rev-parse", "--verify", "--end-of-options", &name],
                &[],
            )?)
            .trim()
            .to_owned(),
        )
    };
    // The later side is a revision too, or else the work tree.
    let (earlier, commit, later) = match (revision.split_once("..."), revision.split_once("..")) {
        (Some((base, tip)), _) => {
            let fork = git(&["merge-base", &resolve(base)?, &resolve(tip)?], &[])?;
            (
                revision,
                String::from_utf8_lossy(&fork).trim().to_owned(),
                Some(tip).filter(|tip| !matches!(*tip, "" | "HEAD")),
            )
        }
        (None, Some((old, new))) => {
            (old, resolve(old)?, Some(if new.is_empty() { "HEAD" } else { new }))
        }
        (None, None) => (revision, resolve(revision)?, None),
    };
    let later = later.map(|name| Ok::<_, Problem>((name, resolve(name)?))).transpose()?;
    let commits: Vec<&str> = [&commit]
        .into_iter()
        .chain(later.iter().map(|(_, commit)| commit))
        .map(String::as_str)
        .collect();
    let named = named_files(&commits, paths)?;
    let is_sure = |path: &str| is_snapshot(path) || named.contains(path);
    let is_wanted = |path: &str| {
        is_sure(path) || (unsure_extension(path.as_ref()).is_some() && !is_installed(path))
    };
    let mut pairs: Vec<[Option<String>; 2]> = Vec::new();
    let mut fields = listed(
        &[&["diff", "--name-status", "-z", "--find-renames", "--relative"], &commits[..]].concat(),
        paths,
    )?
    .into_iter();
    while let (Some(status), Some(path)) = (fields.next(), fields.next()) {
        pairs.push(match status.as_bytes().first() {
            Some(b'A') => [None, Some(path)],
            Some(b'D') => [Some(path), None],
            Some(b'R' | b'C') => [Some(path), fields.next()],
            _ => [Some(path.clone()), Some(path)],
        });
    }
    if later.is_none() {
        let untracked = listed(&["ls-files", "-z", "--others", "--exclude-standard"], paths)?;
        pairs.extend(untracked.into_iter().map(|path| [None, Some(path)]));
    }
    let is_submodule = |path: &&String| Path::new(path).join(".git").exists();
    let submodules =
        pairs.iter().filter_map(|[_, new]| new.as_ref()).filter(is_submodule).map(|path| {
            Problem::new("this submodule has changed, and its snapshots were not compared")
                .help("run `treecheck diff --git` inside it")
                .in_file(path.as_ref())
        });
    let mut warnings: Vec<Problem> = submodules.collect();
    let pairs: Vec<_> = pairs
        .into_iter()
        .map(|pair| pair.map(|path| path.filter(|path| is_wanted(path))))
        .filter(|pair| *pair != [None, None])
        .collect();
    let files = pairs.par_iter().map(|[old, new]| {
        let name = name_of(new.as_ref().or(old.as_ref()).map_or(Path::new(""), Path::new));
        let stored = |label: &str, commit: &str, path: &String| {
            // As it would be checked out, through filters such as Git LFS.
            let contents = git(&["cat-file", "--filters", &format!("{commit}:./{path}")], &[])?;
            Ok::<_, Problem>(Source {
                contents: Some(contents),
                ..Source::new(name.clone(), format!("{label}:{path}").into())
            })
        };
        let old = old.as_ref().map(|path| stored(earlier, &commit, path));
        let new = new.as_ref().map(|path| match &later {
            Some((label, commit)) => stored(label, commit, path),
            None => Ok(Source::new(name.clone(), path.into())),
        });
        Ok([Vec::from_iter(old.transpose()?), Vec::from_iter(new.transpose()?)])
    });
    let mut changed = Vec::new();
    for (mut sides, paths) in
        files.collect::<Result<Vec<Files>, Problem>>()?.into_iter().zip(&pairs)
    {
        let Some(path) = paths.iter().flatten().last() else { continue };
        let extension = unsure_extension(path.as_ref());
        let holds = |source: &Source| {
            extension.and_then(|end| kinds::sniff(&contents(source), end)) == Some(Holds::Snapshots)
        };
        let has_snapshots = sides.iter().flatten().any(holds);
        if has_snapshots && extension.is_some_and(read::is_source) && !is_snapshot(path) {
            // A test may gain its first inline snapshot, or lose its last.
            sides.iter_mut().for_each(|side| side.retain(holds));
        }
        let is_picture = |source: &Source| !is_text(&contents(source));
        if !has_snapshots && !is_sure(path) {
            continue;
        }
        if extension.is_none()
            && !kinds::has_entries(path.as_ref())
            && !kinds::is_stored_tree(path.as_ref())
            && !named.contains(path)
            && sides.iter().flatten().any(is_picture)
        {
            let problem =
                Problem::new("this snapshot has changed, but is not text, and was not compared");
            warnings.push(problem.help("look at it in a tool for its kind").in_file(path.as_ref()));
        } else {
            changed.push(sides);
        }
    }
    // A changed test may hold no snapshot after all.
    let mut results = Results { may_be_empty: true, ..Results::of_warnings(warnings) };
    if changed.is_empty() && results.warnings.is_empty() {
        let holds = |path: &str| sniff(path.as_ref()) == Some(Holds::Snapshots);
        let tracked = listed(&["ls-files", "-z"], paths)?
            .par_iter()
            .filter(|path| is_wanted(path) && (is_sure(path) || holds(path)))
            .count();
        if tracked == 0 {
            return Err(Problem::new(
                "git tracks no .snap or .tree files here, and no other snapshots",
            )
            .help("run it at the repository's root, and check any paths"));
        }
        results =
            results.and(Note::Unchanged { files: tracked, revision: revision.to_owned() }.into());
    }
    Ok((changed, results))
}

fn contents(source: &Source) -> Cow<'_, [u8]> {
    source
        .contents
        .as_deref()
        .map_or_else(|| std::fs::read(&source.path).unwrap_or_default().into(), Cow::Borrowed)
}

fn is_text(bytes: &[u8]) -> bool {
    input::decode(bytes).is_ok_and(|text| !text.contains('\0'))
}

fn is_installed(path: &str) -> bool {
    path.split('/').any(|part| part == "node_modules")
}

fn is_snapshot(path: &str) -> bool {
    (kinds::is_file_snapshot(path) || kinds::is_stored_tree(path.as_ref()))
        && !is_installed(path)
        && !path.ends_with(".gitkeep")
}

/// The files that `paths` name by themselves, which are compared whatever their extension. A path
/// that git would pass over in silence is an error.
fn named_files(commits: &[&str], paths: &[PathBuf]) -> Result<HashSet<String>, Problem> {
    let mut named = HashSet::new();
    for path in paths {
        let known = |commit| {
            listed(
                &[
                    "ls-files",
                    "-z",
                    "--cached",
                    "--others",
                    "--exclude-standard",
                    &format!("--with-tree={commit}"),
                ],
                std::slice::from_ref(path),
            )
        };
        let files = commits.iter().map(known).collect::<Result<Vec<_>, _>>()?.concat();
        let problem = |cause: &str, help: &str| Err(Problem::new(cause).help(help).in_file(path));
        if files.is_empty() {
            return problem("git knows no such file", "check the path, and that it is not ignored");
        }
        if files.iter().any(|file| file.starts_with("../")) {
            return problem("it is outside the working folder", "run it at the repository's root");
        }
        let is_inside =
            |file: &String| Path::new(file).parent().is_some_and(|up| up.starts_with(path));
        named.extend(files.into_iter().filter(|file| !path.is_dir() && !is_inside(file)));
    }
    Ok(named)
}

/// The arguments that git gives a diff driver: the path, then each side's file, hash and mode.
pub fn driver_files(arguments: &[PathBuf]) -> Result<(Vec<Files>, Results), Problem> {
    // For a file with a merge conflict, git gives only the path.
    if let [path] = arguments {
        let unmerged =
            Problem::new("it is not merged yet").help("resolve the conflict first").in_file(path);
        return Ok((
            Vec::new(),
            Results { may_be_empty: true, ..Results::of_warnings(vec![unmerged]) },
        ));
    }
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
    Ok((vec![[side(old), side(new)]], Results::default()))
}

/// A short name, since the report is about these files and nothing else.
fn name_of(path: &Path) -> String {
    let name = kinds::name_of(&files::slashed(path)).replace("__snapshots__/", "");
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
    let help = "run it inside a repository, and name a revision that is fetched; \
                a shallow clone may lack it";
    Err(Problem::new(cause).help(help))
}
