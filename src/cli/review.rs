//! `review`: the groups one by one in a terminal. Nothing is written until every answer is in.

use std::io::{self, IsTerminal};

use console::{Key, Term};

use crate::engine::diff::Extras;
use crate::engine::problem::Problem;
use crate::engine::words;
use crate::project::accept::{Acceptance, Chosen};
use crate::project::suite::{Suite, Tests};
use crate::report::formats::Palette;
use crate::report::formats::human::Human;
use crate::report::run::groups::{self, Group};
use crate::report::run::{Notes, Report, Run, Status};

const KEYS: &str =
    "a accept  r reject  s skip  c context  l list  u undo  q finish  Ctrl-C abandon";

const WIDTH: usize = 80;
/// The key `c` shows a change in its context.
pub const DETAIL: Extras =
    Extras { max_lines: None, side_by_side: true, sketch: false, line_numbers: false };

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    Accepted,
    Rejected,
    Skipped,
}

/// Something to decide.
enum Question<'r> {
    Group(Group<'r>),
    /// The trees that have no snapshot yet.
    New(Vec<&'r str>),
}

pub fn need_terminal() -> Result<(), Problem> {
    if io::stdin().is_terminal() && io::stdout().is_terminal() {
        return Ok(());
    }
    Err(Problem::new("review needs a terminal").help(
        "`treecheck snap` lists the groups, and `treecheck update --group ID` or `--kind KIND` accepts some; \
         `treecheck snap --report html=report.html` lets you tick them",
    ))
}

/// What is written is what was shown, whatever happens to the trees meanwhile.
pub fn run(suite: &Suite, tests: Tests, palette: Palette, run: Run) -> Result<Report, Problem> {
    let mut results = suite.run(tests);
    let found = Report::preview(run.clone(), &results);
    let unwritten =
        Report { tests_failed: results.tests_failed, run: run.clone(), ..Report::default() };
    // Nothing would be written, so nobody should spend time on answers.
    if !results.problems.is_empty()
        && results.outcomes.iter().all(|outcome| outcome.pending.is_none())
    {
        return Ok(Report { problems: results.problems, ..unwritten });
    }
    let Some((accept, answers)) = ask(&found, palette)? else {
        let notes = vec![("Review", "abandoned; nothing was written".into())];
        return Ok(Report { notes, is_unmet: true, may_be_empty: true, ..unwritten });
    };
    let _lock = suite.lock();
    results.tests_failed = false;
    let written = Report::new(run, suite.accept(results, &accept));
    Ok(Report { notes: [answers, written.notes].concat(), ..written })
}

/// What to accept, and the answers for the summary; or nothing if the review was abandoned.
fn ask(found: &Report, palette: Palette) -> Result<Option<(Acceptance, Notes)>, Problem> {
    let mut questions: Vec<Question> = groups::of(found).into_iter().map(Question::Group).collect();
    let new: Vec<&str> = found
        .results
        .iter()
        .filter(|outcome| outcome.status == Status::Missing)
        .map(|outcome| &*outcome.tree)
        .collect();
    questions.extend((!new.is_empty()).then_some(Question::New(new)));
    let mut screen = Human {
        out: &mut io::stdout(),
        palette,
        width: super::output::width().min(WIDTH),
        cuts_lines: true,
    };
    let Some(answers) = answers(&questions, &mut screen)
        .map_err(|error| Problem::io("use", "the terminal".as_ref(), &error))?
    else {
        return Ok(None);
    };
    let with = |wanted: Answer| {
        questions
            .iter()
            .zip(&answers)
            .filter(move |(_, answer)| **answer == wanted)
            .map(|(question, _)| question)
    };
    let (accepted, rejected) = (with(Answer::Accepted).count(), with(Answer::Rejected).count());
    let mut notes = vec![(
        "Review",
        format!(
            "{accepted} accepted, {rejected} rejected, {} skipped",
            questions.len() - accepted - rejected
        ),
    )];
    let (mut only, mut accept) = (Chosen::default(), Acceptance::default());
    for question in with(Answer::Accepted) {
        match question {
            Question::Group(group) => only.groups.push(group.id.clone()),
            Question::New(trees) => {
                accept.new_trees = trees.iter().map(|tree| tree.to_string()).collect()
            }
        }
    }
    for question in with(Answer::Rejected) {
        if let Question::Group(group) = question {
            notes.push(("To fix", format!("{} in {}", group.summary(), group.example())));
        }
    }
    Ok(Some((Acceptance { only: Some(only), ..accept }, notes)))
}

fn answers(questions: &[Question], screen: &mut Human) -> io::Result<Option<Vec<Answer>>> {
    let mut answers = Vec::new();
    // After the last answer there is still a chance to undo it.
    while !questions.is_empty() {
        let question = questions.get(answers.len());
        match question {
            Some(question) => {
                show(screen, question, &format!("{} of {}", answers.len() + 1, questions.len()))?
            }
            None => {
                let accepted = answers.iter().filter(|answer| **answer == Answer::Accepted).count();
                screen.prompt(&format!(
                    "That is all. {accepted} accepted. Enter writes them   u undo   Ctrl-C abandon"
                ))?;
            }
        }
        let mut contexts = 0;
        loop {
            // The terminal is raw only during this call, so however the program ends, it is as it was.
            match (Term::stdout().read_key_raw()?, question) {
                (Key::CtrlC | Key::Char('\u{3}' | '\u{4}'), _) => return Ok(None),
                (Key::Char('q'), _) | (Key::Enter, None) => return Ok(Some(answers)),
                (Key::Char('u'), _) if !answers.is_empty() => {
                    answers.pop();
                    screen.prompt("→ undone")?;
                }
                (Key::Char('a'), Some(_)) => answer(&mut answers, Answer::Accepted, screen)?,
                (Key::Char('r'), Some(_)) => answer(&mut answers, Answer::Rejected, screen)?,
                (Key::Char('s'), Some(_)) => answer(&mut answers, Answer::Skipped, screen)?,
                (Key::Char(key @ ('c' | 'l')), Some(question)) => {
                    match question {
                        Question::Group(group) if key == 'c' => {
                            screen.context(&group.places[contexts % group.places.len()])?
                        }
                        Question::Group(group) => screen.places(group)?,
                        Question::New(trees) => {
                            trees.iter().try_for_each(|tree| screen.note(tree))?
                        }
                    }
                    contexts += usize::from(key == 'c');
                    screen.prompt(KEYS)?;
                    continue;
                }
                _ => continue,
            }
            break;
        }
    }
    Ok(Some(answers))
}

fn show(screen: &mut Human, question: &Question, position: &str) -> io::Result<()> {
    screen.title(position)?;
    match question {
        Question::Group(group) => screen.group(group)?,
        Question::New(trees) => screen.note(&format!(
            "{} with no snapshot yet, such as {}",
            words::count(trees.len(), "tree"),
            trees[0]
        ))?,
    }
    screen.prompt(KEYS)
}

fn answer(answers: &mut Vec<Answer>, answer: Answer, screen: &mut Human) -> io::Result<()> {
    answers.push(answer);
    screen.prompt(match answer {
        Answer::Accepted => "→ accepted",
        Answer::Rejected => "→ rejected",
        Answer::Skipped => "→ skipped",
    })
}
