//! Signals, kills, damaged runs and closed pipes.

use std::io::{BufRead, BufReader};
use std::os::unix::process::CommandExt;

use serde_json::Value;

use super::town;

#[test]
fn a_signal_saves_the_plans_found_so_far() {
    let town = town(300, 80, 8);
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        // The warning about `ants` comes once the search listens for signals.
        let mut command = town.command(&format!(
            "solve study.toml --set search.generations=100000 --set search.ants=1 --out {signal}.json"
        ));
        // SAFETY: `signal` may be called between fork and exec. It undoes a `nohup` round the tests.
        unsafe { command.pre_exec(|| Ok(_ = libc::signal(libc::SIGHUP, libc::SIG_DFL))) };
        let mut child = command.spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok);
        assert!(lines.any(|line| line.contains("search.ants")));
        // SAFETY: the child has not been waited for, so the id is still its own.
        unsafe { libc::kill(child.id() as i32, signal) };
        assert!(lines.any(|line| line.contains("a signal ended the search early")));
        assert_eq!(child.wait().unwrap().code(), Some(1));
        let run: Value = serde_json::from_str(&town.read(&format!("{signal}.json"))).unwrap();
        assert_eq!(run["search"]["ending"], "stopped");
        assert!(!town.json(&format!("rank {signal}.json"))["ranking"].as_array().unwrap().is_empty());
    }
}

#[test]
fn a_kill_in_the_middle_of_a_write_leaves_the_old_file() {
    let town = town(40, 10, 3);
    town.text("solve study.toml --out run.json");
    let writes = ["solve study.toml --out", "merge run.json --out", "export run.json --out", "report run.json --out"];
    for (words, file) in writes.into_iter().zip(["old.json", "old.json", "old.geojson", "old.pdf"]) {
        town.write(file, "the old file");
        let mut command = town.command(&format!("{words} {file}"));
        // The system kills a process whose write passes this size, which is always in the middle of ours.
        let limit = |bytes| libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
        // SAFETY: `setrlimit` may be called between fork and exec.
        unsafe {
            command.pre_exec(move || {
                Ok(_ =
                    (libc::setrlimit(libc::RLIMIT_FSIZE, &limit(200)), libc::setrlimit(libc::RLIMIT_CORE, &limit(0))))
            })
        };
        assert!(!command.output().unwrap().status.success(), "{words}");
        assert_eq!(town.read(file), "the old file", "{words}");
    }
}

#[test]
fn a_damaged_run_or_a_newer_one_is_refused_by_every_command() {
    let town = town(40, 10, 3);
    town.text("solve study.toml --out run.json");
    let whole = town.read("run.json");
    let damage = [
        (whole[..whole.len() / 2].to_owned(), "not a whole saved run"),
        (String::new(), "run.json"),
        ("[".repeat(100_000), "not a whole saved run"),
        (whole.replacen("\"values\":[", "\"values\":[1,", 1), "do not match the objectives"),
        (whole.replacen("\"format\":1", "\"format\":2", 1), "install a newer sitefront"),
    ];
    for (text, saying) in damage {
        town.write("run.json", &text);
        for command in [
            "solve",
            "rank",
            "consensus",
            "export --out a.csv",
            "report --out a.pdf",
            "merge --out a.json",
            "evaluate --sites 001",
        ] {
            town.fails(&format!("{command} run.json"), 2, saying);
        }
    }
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let town = town(40, 10, 3);
    for words in [
        "solve study.toml --out run.json --json",
        "rank run.json",
        "evaluate study.toml --sites 001 --json",
        "inspect homes.csv",
        "completions zsh",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let done = town.command(words).stdout(writer).output().unwrap();
        let said = String::from_utf8_lossy(&done.stderr);
        assert!(done.status.success() && !said.contains("error") && !said.contains("panic"), "{words}: {said}");
    }
}
