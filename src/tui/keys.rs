//! The key table. The footer, the help and the manual's page of keys all come from it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::action::Action::{self, *};
use super::action::{Feature, Screen};

/// Where a key works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Anywhere,
    Picker,
    /// The check of a new study.
    Draft,
    /// Every screen of an open study.
    Session,
    On(Screen),
}

pub struct Binding {
    /// Each action with its keys, which spaces separate. The first is the one that is shown.
    pub keys: &'static [(&'static str, Action)],
    /// For the footer, which leaves out a binding without one.
    pub hint: &'static str,
    pub help: &'static str,
}

const fn bind(keys: &'static [(&'static str, Action)], hint: &'static str, help: &'static str) -> Binding {
    Binding { keys, hint, help }
}

const FAR: isize = isize::MAX / 2;
const NUDGE: &[(&str, Action)] = &[("← h", Nudge(-5)), ("→ l", Nudge(5))];
const FINE: Binding = bind(&[("- Shift-←", Nudge(-1)), ("+ Shift-→", Nudge(1))], "", "the same, by 1%");
const UP_DOWN: &[(&str, Action)] = &[("↑ k", Move(-1)), ("↓ j", Move(1))];
const LEFT_RIGHT: &[(&str, Action)] = &[("← h", Move(-1)), ("→ l", Move(1))];
const OBJECTIVE: Binding = bind(&[("Tab", Objective(1)), ("Shift-Tab", Objective(-1))], "goal", "next or last goal");

const CHART_ZOOM: Binding = bind(&[(",", ZoomChart(-1)), (".", ZoomChart(1))], "", "zoom the chart out or in");

const ANYWHERE: &[Binding] = &[
    bind(&[("M", Mouse)], "", "mouse on or off"),
    bind(&[("Ctrl-l", Redraw)], "", "redraw"),
    bind(&[("? F1", Help)], "help", "help"),
    bind(&[("q Ctrl-c", Quit)], "quit", "save and quit"),
];

const PICKER: &[Binding] = &[
    bind(UP_DOWN, "move", "move"),
    bind(&[("Home g", Move(-FAR)), ("End G", Move(FAR))], "", "first or last"),
    bind(&[("Enter → l", Enter)], "open", "open"),
    bind(&[("Space", Tick)], "choose a data file", "choose a data file for a new study"),
    bind(&[("o /", TypePath)], "type a path", "open any file by its path"),
];

const DRAFT: &[Binding] = &[
    bind(&[("Enter", Enter)], "write and open", "write the scenario, and open it"),
    bind(UP_DOWN, "setting", "select a setting"),
    bind(&[("← h", Change(-1)), ("→ l", Change(1))], "change", "change it"),
    bind(&[("PgUp", Scroll(-5)), ("PgDn", Scroll(5))], "", "scroll what was read"),
    bind(&[("Esc", Back)], "back", "back to the list"),
];

const SESSION: &[Binding] = &[
    bind(
        &[
            ("1", Show(Screen::Choose)),
            ("2", Show(Screen::Map)),
            ("3", Show(Screen::Compare)),
            ("4", Show(Screen::People)),
            ("5", Show(Screen::Search)),
            ("6", Show(Screen::WhatIf)),
        ],
        "",
        "switch screen",
    ),
    bind(&[("w", TypeWeights)], "type", "type weights"),
    bind(&[("e", Export)], "export", "export the plan"),
    bind(&[("r", Report)], "report", "write a report"),
    bind(&[("p", Pin)], "pin", "pin or unpin the plan"),
    bind(&[("n", NextPerson)], "next person", "next person's weights"),
    bind(&[("u Ctrl-z", Undo), ("U Ctrl-r", Redo)], "undo", "undo or redo"),
    bind(&[("c", Compromise)], "", "go to the compromise"),
    bind(&[("[", Plan(-1)), ("]", Plan(1))], "", "last or next plan"),
    bind(&[("/", Find)], "", "go to a plan or site"),
    bind(&[("B", Better)], "", "go to a plan that beats it"),
    bind(&[("A", Accept)], "could accept", "mark it as acceptable"),
    bind(&[("W", FollowHost)], "follow host", "follow a meeting's host"),
    bind(&[("Q", Questions)], "", "weights by questions"),
    bind(&[("m", Method)], "", "sum or Chebyshev"),
    bind(&[("s Ctrl-s", Save)], "", "save the run as"),
    bind(&[("i", About)], "", "about the study"),
    bind(&[("o", Studies)], "", "open another study"),
];

const CHOOSE: &[Binding] = &[
    bind(NUDGE, "weight", "less or more weight"),
    FINE,
    OBJECTIVE,
    bind(UP_DOWN, "plan", "move through the plans"),
    bind(&[("PgUp", Move(-10)), ("PgDn", Move(10))], "", "ten at a time"),
    bind(&[("Home g", Move(-FAR)), ("End G", Move(FAR))], "", "first or last plan"),
    bind(&[("Enter", Enter)], "", "see it on the map"),
    bind(&[("=", EqualWeights)], "", "equal weights"),
    bind(&[("L", Limit)], "", "limit the goal"),
    bind(&[("f", Shortlist)], "", "shortlist or all plans"),
    bind(&[("v", Scaled)], "", "real or scaled values"),
    bind(&[("<", Sort(-1)), (">", Sort(1))], "", "sort by another column"),
    bind(&[("x", Axis(0)), ("y", Axis(1)), ("z", Axis(2))], "", "chart's axes and colour"),
    CHART_ZOOM,
    bind(&[("Space", Unfold)], "", "show or fold near-twins"),
];

const MAP: &[Binding] = &[
    bind(
        &[("← h", Cursor(-1, 0)), ("↑ k", Cursor(0, 1)), ("↓ j", Cursor(0, -1)), ("→ l", Cursor(1, 0))],
        "site",
        "move to a site",
    ),
    bind(&[("Tab", Move(1)), ("Shift-Tab", Move(-1))], "", "next or last open site"),
    bind(&[("Enter", OpenOrClose)], "open/close", "open or close it"),
    bind(&[("v", Lift)], "move", "move it; Enter puts it down"),
    bind(&[("Esc", Back)], "", "leave it where it was"),
    bind(&[("X Delete", Discard)], "", "discard your plan"),
    bind(&[("+ =", Zoom(1)), ("-", Zoom(-1)), ("0", Zoom(-99))], "zoom", "zoom in, out, or to fit"),
    bind(&[("Space", Lock)], "lock", "lock it open, and search"),
    bind(&[("b", Ban)], "ban", "ban it, and search"),
    bind(&[("F", FreeSites)], "", "lift all locks and bans"),
    bind(
        &[
            ("H Shift-←", Pan(-0.15, 0.0)),
            ("J Shift-↓", Pan(0.0, -0.15)),
            ("K Shift-↑", Pan(0.0, 0.15)),
            ("L Shift-→", Pan(0.15, 0.0)),
        ],
        "",
        "pan",
    ),
    bind(&[("d", Toggle(Feature::Demand))], "", "dots, heat, trips or none"),
    bind(&[("a", Toggle(Feature::Lines))], "", "lines: all, none, by zoom"),
    bind(&[("g", Toggle(Feature::Rings))], "", "rings: all, none, by zoom"),
    bind(&[("y", Toggle(Feature::Layers))], "", "layers: all, none, by zoom"),
];

const COMPARE: &[Binding] = &[
    bind(LEFT_RIGHT, "plan", "select a plan"),
    bind(&[("Enter", Enter)], "measure from it", "measure the rest from it"),
    bind(&[("↑ k", Scroll(-1)), ("↓ j", Scroll(1))], "", "scroll the groups"),
];

const PEOPLE: &[Binding] = &[
    bind(UP_DOWN, "person", "select a person's pick"),
    bind(NUDGE, "weight", "change their weight"),
    FINE,
    OBJECTIVE,
    bind(&[("a", AddPerson)], "add", "add a person"),
    bind(&[("R", Rename)], "", "rename them"),
    bind(&[("d Delete", Remove)], "", "remove them"),
    bind(&[("Enter", Enter)], "", "rank by their weights"),
];

const SEARCH: &[Binding] = &[
    bind(&[("Space", StopOrGo)], "stop/go on", "stop, or search on"),
    bind(LEFT_RIGHT, "method", "choose a method"),
    bind(UP_DOWN, "", "the same"),
    bind(&[("Enter", SearchOn)], "", "search on with it"),
    bind(&[("C", CompareMethods)], "compare methods", "compare the methods"),
    bind(&[("Tab", Objective(1))], "", "scroll the goals"),
    bind(&[("v", ShowComparison)], "", "search or comparison"),
    bind(&[("x", Axis(0)), ("y", Axis(1))], "", "chart's axes"),
];

const WHAT_IF: &[Binding] = &[
    bind(UP_DOWN, "number", "select a number"),
    bind(&[("← h -", Change(-1)), ("→ l +", Change(1))], "change", "change it, and search"),
    bind(&[("Enter", TypeNumber)], "type", "type its value"),
    bind(&[("S", Sweep)], "sweep", "sweep a range of it, or stop"),
    bind(&[("R", TypeSweep)], "", "type the range to sweep"),
    OBJECTIVE,
    bind(&[("x", Axis(0)), ("y", Axis(1))], "", "chart's axes"),
    CHART_ZOOM,
];

impl Scope {
    pub fn bindings(self) -> &'static [Binding] {
        match self {
            Self::Anywhere => ANYWHERE,
            Self::Picker => PICKER,
            Self::Draft => DRAFT,
            Self::Session => SESSION,
            Self::On(Screen::Choose) => CHOOSE,
            Self::On(Screen::Map) => MAP,
            Self::On(Screen::Compare) => COMPARE,
            Self::On(Screen::People) => PEOPLE,
            Self::On(Screen::Search) => SEARCH,
            Self::On(Screen::WhatIf) => WHAT_IF,
        }
    }
}

impl Binding {
    /// `←→`, `u U` or `1–6`. A key with Shift is left for people to guess.
    pub fn label(&self) -> String {
        let firsts = self.keys.iter().filter_map(|(keys, _)| keys.split(' ').next());
        let firsts: Vec<&str> = firsts.filter(|key| !key.starts_with("Shift")).collect();
        if let [first, _, _, _, .., last] = firsts[..] {
            return format!("{first}–{last}");
        }
        firsts.join(if firsts.iter().all(|key| !key.is_ascii()) { "" } else { " " })
    }
}

/// What `key` does in the first of `scopes` that binds it.
pub fn action(scopes: &[Scope], key: KeyEvent) -> Option<Action> {
    let name = name(key);
    let mut all = scopes.iter().flat_map(|scope| scope.bindings()).flat_map(|binding| binding.keys);
    all.find(|(keys, _)| keys.split(' ').any(|known| known == name)).map(|(_, action)| *action)
}

/// A key as the table writes it.
pub fn name(key: KeyEvent) -> String {
    let shift = if key.modifiers.contains(KeyModifiers::SHIFT) { "Shift-" } else { "" };
    let base = match key.code {
        // Where Enter arrives as a line feed.
        KeyCode::Char('j') if key.modifiers == KeyModifiers::CONTROL => return "Enter".to_owned(),
        KeyCode::Char('h') if key.modifiers == KeyModifiers::CONTROL => return "Backspace".to_owned(),
        KeyCode::Char(' ') => "Space".to_owned(),
        KeyCode::Char(letter) => letter.to_string(),
        KeyCode::Left => format!("{shift}←"),
        KeyCode::Right => format!("{shift}→"),
        KeyCode::Up => format!("{shift}↑"),
        KeyCode::Down => format!("{shift}↓"),
        KeyCode::BackTab => "Shift-Tab".to_owned(),
        KeyCode::PageUp => "PgUp".to_owned(),
        KeyCode::PageDown => "PgDn".to_owned(),
        KeyCode::F(number) => format!("F{number}"),
        other => format!("{other:?}"),
    };
    // AltGr arrives as Control with Alt, and only picks the character.
    let control = key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT);
    if control { format!("Ctrl-{base}") } else { base }
}
