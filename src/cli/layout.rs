//! `layout`: the boxes of React Native trees, and a picture of one.

use std::path::Path;
use std::sync::Mutex;

use super::args::{LayoutArgs, ListFormat};
use super::inspect::{each_tree, sources_of};
use crate::engine::config::Config;
use crate::engine::layout::{Layouts, Picture};
use crate::engine::meaning::{NOT_REACT_NATIVE, Scene, Subject, quoting};
use crate::engine::problem::Problem;
use crate::engine::tree::Platform;
use crate::engine::words;
use crate::project::files;
use crate::project::results::{Detail, LaidOut, Outcome, Results, Status};

pub fn run(args: &LayoutArgs, config: &Config) -> Result<Results, Problem> {
    let is_png = args.picture.as_deref().map(is_png).transpose()?;
    let (sources, found) = sources_of(&args.files.paths, config);
    let screen = config.screens.suiting(Platform::Native)[0].0;
    let pictures = Mutex::new(Vec::new());
    let mut results = found.and(each_tree(&sources, config, |arena, name, found| {
        let subject = Subject::new(arena, *found, &config.screens, &config.layout);
        let is_wanted = args.only.as_ref().is_none_or(|only| name.contains(only));
        let Some(scene) =
            subject.whole.scene().filter(|scene| is_wanted && scene.platform == Platform::Native)
        else {
            return Ok(None);
        };
        let layouts = scene.layouts().map_err(Problem::new)?;
        if let (Some(_), Ok(mut pictures)) = (is_png, pictures.lock()) {
            pictures.push((name.to_owned(), Picture::of(layouts.likeliest())));
        }
        let boxes = boxes(scene, layouts, args.files.format);
        Ok(Some((Status::Passed, Detail::Boxes { screen: screen.to_owned(), boxes })))
    }));
    let is_named = |outcome: &Outcome| Some(&outcome.tree) == args.only.as_ref();
    if results.outcomes.iter().any(is_named) {
        results.outcomes.retain(is_named);
    }
    if results.has_errors() {
        return Ok(results);
    }
    match (&results.outcomes[..], args.picture.as_deref().zip(is_png)) {
        ([], _) if args.only.is_some() => Err(Problem::new("no React Native tree has such a name")
            .help("run it without --only to see their names")),
        ([], _) => Err(Problem::new("there is no React Native tree here").help(NOT_REACT_NATIVE)),
        ([only], Some((path, is_png))) => {
            let pictures = pictures.into_inner().unwrap_or_default();
            for (_, picture) in pictures.iter().filter(|(name, _)| *name == only.tree).take(1) {
                files::write_atomically(
                    path,
                    if is_png { picture.png()? } else { picture.svg().into_bytes() },
                )?;
            }
            Ok(results)
        }
        ([first, ..], Some(_)) => {
            let cause =
                format!("a picture is of one tree, and there are {}", results.outcomes.len());
            Err(Problem::new(cause)
                .help(format!("choose one, as in --only {}", words::for_shell(&first.tree))))
        }
        (_, None) => Ok(results),
    }
}

fn is_png(path: &Path) -> Result<bool, Problem> {
    match path.extension().map(|end| end.to_ascii_lowercase()) {
        Some(end) if end == "png" || end == "svg" => Ok(end == "png"),
        _ => Err(Problem::new("a picture is PNG or SVG")
            .help("end its name in .png or .svg")
            .in_file(path)),
    }
}

fn boxes(scene: &Scene, layouts: &Layouts, format: ListFormat) -> Vec<LaidOut> {
    let short = |length: f64| (length * 100.0).round() / 100.0 + 0.0;
    let of = |id| {
        let placed = layouts.likeliest().placed(id)?;
        let test_id = scene.props(id).string("testID");
        let name = scene.kind_with_test_id(id);
        let text = placed.lines().map(|_| quoting::excerpt(scene.content(id), 0));
        Some(LaidOut {
            path: if format == ListFormat::Json { scene.path(id) } else { String::new() },
            kind: scene.kind(id).to_owned(),
            test_id: test_id.map(str::to_owned),
            x: short(placed.bounds.x0),
            y: short(placed.bounds.y0),
            width: short(placed.bounds.width()),
            height: short(placed.bounds.height()),
            exact: layouts.is_exact(id),
            lines: placed.lines().map(|(count, _)| count),
            truncated: placed.lines().map(|(_, is_truncated)| is_truncated),
            label: (
                scene.depth(id),
                [Some(name), text].into_iter().flatten().collect::<Vec<_>>().join(" "),
            ),
        })
    };
    scene.all().filter_map(of).collect()
}
