//! Running the real binary in a scratch folder, away from the user's own home, state and cache.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_sitefront");

/// A scratch folder to work in, and another that stands in for the user's home.
pub struct Folder {
    root: TempDir,
    home: TempDir,
}

/// What a command did.
pub struct Said {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn empty() -> Self {
        Self { root: tempfile::tempdir().unwrap(), home: tempfile::tempdir().unwrap() }
    }

    /// With the files of a folder of the repository.
    pub fn copy_of(folder: &str) -> Self {
        Self::empty().with_all(folder)
    }

    pub fn root(&self) -> &Path {
        self.root.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    /// Adds the files of a folder of the repository.
    pub fn with_all(self, folder: &str) -> Self {
        let paths = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
        for path in paths.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()) {
            fs::copy(&path, self.root().join(path.file_name().unwrap())).unwrap();
        }
        self
    }

    /// Adds GeoJSON with a feature for each `(properties, type, coordinates)`.
    pub fn with_features(self, name: &str, features: &[(&str, &str, &str)]) -> Self {
        let features = features.iter().map(|(properties, kind, coordinates)| {
            let geometry = format!(r#"{{"type":"{kind}","coordinates":{coordinates}}}"#);
            format!(r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{geometry}}}"#)
        });
        let features = features.collect::<Vec<_>>().join(",");
        self.with(name, format!(r#"{{"type":"FeatureCollection","features":[{features}]}}"#))
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn read_json(&self, name: &str) -> Value {
        serde_json::from_slice(&self.bytes(name)).unwrap()
    }

    pub fn edit_json(&self, name: &str, edit: impl FnOnce(&mut Value)) {
        let mut value = self.read_json(name);
        edit(&mut value);
        self.write(name, value.to_string());
    }

    /// Every variable by which the program finds a folder of the user's.
    pub fn environment(&self) -> [(&'static str, &Path); 4] {
        ["HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME", "SITEFRONT_CACHE"].map(|name| (name, self.home.path()))
    }

    pub fn command_of(&self, words: &[&str]) -> Command {
        let mut command = Command::new(BINARY);
        command.args(words).current_dir(self.root()).envs(self.environment());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// The words of `line` have one space between them, here and below.
    pub fn command(&self, line: &str) -> Command {
        self.command_of(&line.split(' ').collect::<Vec<_>>())
    }

    pub fn run(&self, words: &[&str]) -> Said {
        let done = self.command_of(words).output().unwrap();
        let [out, err] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Said { code: done.status.code().unwrap_or(-1), out, err }
    }

    #[track_caller]
    pub fn run_json(&self, words: &[&str]) -> Value {
        self.run(&[words, &["--json"]].concat()).json()
    }

    pub fn call(&self, line: &str) -> Said {
        self.run(&line.split(' ').collect::<Vec<_>>())
    }

    #[track_caller]
    fn succeed(&self, line: &str) -> Said {
        let said = self.call(line);
        assert_eq!(said.code, 0, "{line}: {}", said.err);
        said
    }

    /// What a command that must succeed prints.
    #[track_caller]
    pub fn text(&self, line: &str) -> String {
        self.succeed(line).out
    }

    /// What a command that must succeed says on stderr.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        self.succeed(line).err
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        self.call(&format!("{line} --json")).json()
    }

    #[track_caller]
    pub fn fails(&self, line: &str, code: i32, saying: &str) {
        self.call(line).exits(code, &[saying]);
    }
}

impl Said {
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.code, 0, "{}", self.err);
        serde_json::from_str(&self.out).unwrap()
    }

    #[track_caller]
    pub fn exits(&self, code: i32, words: &[&str]) {
        assert_eq!(self.code, code, "wanted {words:?}: {}", self.err);
        assert_holds(&self.err, words);
    }

    /// Bad input, with a fix.
    #[track_caller]
    pub fn refuses(&self, words: &[&str]) {
        self.exits(2, &[words, &["fix: "]].concat());
    }

    #[track_caller]
    pub fn warns(&self, words: &[&str]) {
        self.exits(0, &[words, &["warning: "]].concat());
    }

    #[track_caller]
    pub fn is_clean(&self) {
        assert_eq!((self.code, self.err.as_str()), (0, ""));
    }
}

#[track_caller]
pub fn assert_holds(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no \"{part}\" in: {text}"));
}

#[track_caller]
pub fn assert_close(got: &[f64], wanted: &[f64], tolerance: f64) {
    let close = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance * b.abs().max(1.0);
    assert!(got.len() == wanted.len() && got.iter().zip(wanted).all(close), "{got:?} is not {wanted:?}");
}

pub fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|value| value.as_f64().unwrap()).collect()
}
