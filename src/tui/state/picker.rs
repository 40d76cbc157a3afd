//! The studies on offer: the built-in examples, and the scenarios, saved runs and data files in a folder.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::folders;
use crate::input;
use crate::scenario::EXAMPLES;
use crate::sort::Sort;
use crate::text::{number, plural};

#[derive(Default)]
pub struct Picker {
    pub entries: Vec<Entry>,
    pub at: usize,
    /// The entries of the data files that are chosen for a new study, in the order of choosing.
    pub ticked: Vec<usize>,
}

const DATA: &str = "Start from your own files: choose them with Space, then press Enter";

pub struct Entry {
    pub section: &'static str,
    /// What opens it.
    pub target: String,
    pub short: String,
    pub title: String,
    pub about: String,
    pub goals: Vec<String>,
    pub people: Vec<String>,
}

#[derive(Deserialize)]
struct RunHead {
    name: String,
    description: String,
    objectives: Vec<Named>,
    plans: Vec<IgnoredAny>,
    decisions: People,
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

#[derive(Deserialize)]
struct People {
    stakeholders: Vec<Named>,
}

/// Listing must stay quick in a folder of any size.
const MOST_FILES: usize = 60;
const LARGEST_READ: u64 = 4 << 20;

impl Picker {
    pub fn list(folder: &Path) -> Self {
        let examples = EXAMPLES.iter().filter_map(|example| scenario("Examples", example.name, example.files[0].1));
        let mut entries: Vec<Entry> = examples.collect();
        let here = files_in(folder);
        let nested = here.iter().take(500).map(|path| path.join("scenario.toml")).filter(|path| path.is_file());
        let mut scenarios: Vec<PathBuf> =
            here.iter().filter(|path| ends(path, "toml")).cloned().chain(nested).collect();
        scenarios.sort_with(Ord::cmp);
        entries.extend(scenarios.iter().take(MOST_FILES).filter_map(|path| {
            scenario("Scenarios in this folder", &path.to_string_lossy(), &start_of(path, LARGEST_READ)?)
        }));
        let mut data: Vec<String> = here.iter().filter_map(|path| Some(path.to_str()?.to_owned())).collect();
        data.retain(|path| input::looks_like_data(path) && Path::new(path).is_file());
        data.sort_unstable();
        let spare = folders::state().map_or(Vec::new(), |spare| files_in(&spare));
        for (section, mut files) in [("Saved runs, newest first", here), ("Runs saved elsewhere", spare)] {
            files.retain(|path| ends(path, "json"));
            files.sort_on(|path| {
                (std::cmp::Reverse(path.metadata().and_then(|file| file.modified()).ok()), path.clone())
            });
            entries.extend(files.iter().take(10 * MOST_FILES).filter_map(|path| run(section, path)).take(MOST_FILES));
        }
        entries.extend(data.iter().take(MOST_FILES).map(|path| data_file(path)));
        for entry in &mut entries {
            let inside = Path::new(&entry.target).strip_prefix(folder).ok();
            entry.short = inside.map_or_else(|| entry.target.clone(), |path| path.display().to_string());
        }
        Self { entries, ..Self::default() }
    }
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    listing.map(|entry| folder.join(entry.file_name())).collect()
}

fn ends(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending)) && path.is_file()
}

fn start_of(path: &Path, most: u64) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path).ok()?.take(most).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

fn data_file(path: &str) -> Entry {
    let kilobytes = fs::metadata(path).map_or(0, |file| file.len()) as f64 / 1e3;
    let size = if kilobytes < 1e3 {
        format!("{} kB", number(kilobytes.ceil()))
    } else {
        format!("{} MB", number(kilobytes / 1e3))
    };
    let about = "Choose the file of where people are, then one of possible sites, and any roads, travel times or layers. \
                 You see what is made of them before anything is written.";
    Entry::new(DATA, path, size, about.to_owned())
}

impl Entry {
    pub fn is_data(&self) -> bool {
        self.section == DATA
    }
    fn new(section: &'static str, target: &str, title: String, about: String) -> Self {
        Self {
            section,
            target: target.to_owned(),
            short: String::new(),
            title,
            about,
            goals: Vec::new(),
            people: Vec::new(),
        }
    }
}

fn scenario(section: &'static str, target: &str, bytes: &[u8]) -> Option<Entry> {
    let (text, _) = input::decode(bytes, None).ok()?;
    let Ok(table) = text.parse::<toml::Table>() else {
        let about = "It has a mistake in it. Open it to see where.".to_owned();
        return text.contains("[demand]").then(|| Entry::new(section, target, "(cannot be read)".to_owned(), about));
    };
    table.get("demand")?;
    let word = |value: &toml::Value| value.as_str().map(str::to_owned);
    let names = |key: &str| {
        let items = table.get(key).and_then(toml::Value::as_array).into_iter().flatten();
        items.filter_map(|item| word(item.get("name").or(item.get("kind"))?)).collect()
    };
    let [title, about] = ["name", "description"].map(|key| table.get(key).and_then(word).unwrap_or_default());
    Some(Entry { goals: names("objective"), people: names("stakeholder"), ..Entry::new(section, target, title, about) })
}

fn run(section: &'static str, path: &Path) -> Option<Entry> {
    let start = String::from_utf8_lossy(&start_of(path, 128)?).into_owned();
    let target = (start.contains("\"format\"") && start.contains("\"version\"")).then(|| path.to_string_lossy())?;
    let bytes = start_of(path, LARGEST_READ)?;
    let Ok(head) = serde_json::from_slice::<RunHead>(&bytes) else {
        let is_large = bytes.len() as u64 == LARGEST_READ;
        return is_large.then(|| Entry::new(section, &target, "A large run".to_owned(), String::new()));
    };
    let names = |items: Vec<Named>| items.into_iter().map(|item| item.name).collect();
    let title = format!("{}, {}", head.name, plural(head.plans.len(), "plan"));
    let entry = Entry::new(section, &target, title, head.description);
    Some(Entry { goals: names(head.objectives), people: names(head.decisions.stakeholders), ..entry })
}
