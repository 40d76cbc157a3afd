//! What the fuzzer does with its bytes: opens them as a user's files would be. Any error is fine, and a panic is not.

use std::borrow::Cow;
use std::io::{Cursor, Write};
use std::sync::Arc;

use crate::export::Choice;
use crate::input::{self, Files, Options};
use crate::room::Watcher;
use crate::run::Run;
use crate::scenario::{self, InMemory, Origin, Source};

const NEXT_FILE: &[u8] = b"\n--file--\n";

/// `case` holds files, each a line with its name and then its bytes, with [`NEXT_FILE`] between them. The first one's
/// name says what to do. If it is empty and an archive, it is packed from the rest, so that its checksums hold.
pub fn open_as(case: &[u8]) {
    let mut files = split(case);
    let Some((name, bytes)) = files.first().cloned() else { return };
    if bytes.is_empty() {
        files[0].1 = packed(&name, &files[1..]).unwrap_or_default();
    }
    if name.ends_with(".room.json") {
        return open_room(&files);
    }
    let held: input::Held =
        Arc::new(files.into_iter().map(|(name, bytes)| (name, Arc::new(Cow::Owned(bytes)))).collect());
    match &*name {
        "run.json" => _ = Run::parse(&bytes, name.as_ref()).inspect(report_on),
        "scenario.toml" => {
            let (origin, text) =
                (Origin::Memory(InMemory { files: Some(held) }), String::from_utf8_lossy(&bytes).into());
            _ = scenario::rebuild(&Source { origin, text, overrides: Vec::new(), inputs: Vec::new() });
        }
        _ => _ = input::read_all(&Files::in_memory(held), &name, &Options::default()),
    }
}

fn split(mut case: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut files = Vec::new();
    while let Some(line) = case.iter().position(|&byte| byte == b'\n') {
        let (name, rest) = (String::from_utf8_lossy(&case[..line]).into_owned(), &case[line + 1..]);
        let end = rest.windows(NEXT_FILE.len()).position(|window| window == NEXT_FILE);
        files.push((name, rest[..end.unwrap_or(rest.len())].to_vec()));
        case = end.map_or(&[], |end| &rest[end + NEXT_FILE.len()..]);
    }
    files
}

fn packed(name: &str, members: &[(String, Vec<u8>)]) -> Option<Vec<u8>> {
    if name.ends_with(".gz") {
        let mut stream = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
        stream.write_all(&members.first()?.1).ok()?;
        return stream.finish().ok();
    }
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(
            name,
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
        )
        .ok()?;
        zip.write_all(bytes).ok()?;
    }
    Some(zip.finish().ok()?.into_inner())
}

/// A report uses more of a run than anything else does.
fn report_on(run: &Run) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    if let Ok(choice) = Choice::new(run, None, &run.pick().sites) {
        _ = crate::report::write(&choice, &crate::report::Options::default(), &folder.path().join("report.html"));
    }
}

fn open_room(files: &[(String, Vec<u8>)]) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    // A name must not lead out of the folder.
    let is_plain = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
    for (name, bytes) in files.iter().filter(|(name, _)| is_plain(name)) {
        _ = std::fs::write(folder.path().join(name), bytes);
    }
    let Some(room) = Watcher::new(folder.path(), true).look() else { return };
    if let Some((run, agenda)) = room.run.zip(room.host.and_then(|host| host.record.agenda)) {
        let mut run = Run::clone(&run);
        run.decisions = agenda.decisions;
        let people = room.guests.into_iter().map(|guest| guest.record.person);
        run.decisions.stakeholders.extend(people.filter(|person| person.weights.len() == run.objectives.len()));
        run.table().consensus(&run.decisions.stakeholders);
    }
}
