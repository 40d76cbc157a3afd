//! Sites as people name them, and how two plans' sites differ.

/// `7 Mill Road`, or the id alone.
pub fn site_name(id: &str, label: Option<&str>) -> String {
    label.map_or_else(|| id.to_owned(), |label| format!("{id} {label}"))
}

/// The ids of the sites that going from one plan to another opens and closes.
#[derive(Default)]
pub struct SiteChanges {
    pub opened: Vec<String>,
    pub closed: Vec<String>,
}

impl SiteChanges {
    pub fn between(from: &[String], to: &[String]) -> Self {
        let only_in =
            |ours: &[String], theirs: &[String]| ours.iter().filter(|id| !theirs.contains(id)).cloned().collect();
        Self { opened: only_in(to, from), closed: only_in(from, to) }
    }
}
