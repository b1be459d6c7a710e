//! Runs the test command, so that a signal to treecheck stops it too.

use std::io;
use std::process::{Command, ExitStatus};

#[cfg(not(unix))]
pub fn run(command: &mut Command) -> io::Result<ExitStatus> {
    // On Windows, Ctrl-C reaches every process of the console.
    command.status()
}

#[cfg(unix)]
pub fn run(command: &mut Command) -> io::Result<ExitStatus> {
    use rustix::process::{Pid, Signal, kill_process};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGTERM])?;
    let child = command.spawn();
    // A handler cannot be taken back, so this thread goes on doing what the default would.
    std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            // A shell or npx in between may not pass a signal on, so every process below gets its own.
            for pid in descendants().into_iter().filter_map(Pid::from_raw) {
                // One that has ended meanwhile needs none.
                let _ = Signal::from_named_raw(signal).map(|signal| kill_process(pid, signal));
            }
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    child?.wait()
}

#[cfg(unix)]
fn descendants() -> Vec<i32> {
    let (parents, mut found) = (parents(), vec![std::process::id().cast_signed()]);
    let mut next = 0;
    while let Some(&parent) = found.get(next) {
        found.extend(parents.iter().filter(|(_, own)| *own == parent).map(|(pid, _)| pid));
        next += 1;
    }
    found.split_off(1)
}

/// Every process, with its parent.
#[cfg(unix)]
fn parents() -> Vec<(i32, i32)> {
    let pair =
        |pid: &str, parent: &str| Some((pid.trim().parse().ok()?, parent.trim().parse().ok()?));
    if cfg!(target_os = "linux") {
        let of = |process: std::fs::DirEntry| {
            // The fields are the pid, the name in brackets, the state and the parent.
            let stat = std::fs::read_to_string(process.path().join("stat")).ok()?;
            pair(stat.split(' ').next()?, stat.rsplit_once(") ")?.1.split(' ').nth(1)?)
        };
        return std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(of).collect();
    }
    let listing = Command::new("ps").args(["-A", "-o", "pid=", "-o", "ppid="]).output();
    let listing = listing
        .map(|output| String::from_utf8_lossy(&output.stdout).into_owned())
        .unwrap_or_default();
    listing
        .lines()
        .filter_map(|line| line.trim().split_once(' ').and_then(|(pid, parent)| pair(pid, parent)))
        .collect()
}
