//! A small study with awkward names. Every plan is scored, so nothing depends on the search's luck.

use std::ops::Deref;

use serde_json::Value;

use crate::util::Folder;
pub use crate::util::assert_holds;

pub const AWKWARD: &str = "Ærø & <Sons>";
pub const FORMULA: &str = "=HYPERLINK(\"x\")";

/// `load` and `fid` clash with our columns, and the last two with each other in a Shapefile.
const SITES: &str = "id,name,x,y,rent,rating,load,fid,status,opening hours a,opening hours b
007,Ærø & <Sons>,500000,6000000,10,-2.5,dock,11,existing,8-16,9-17
8,\"=HYPERLINK(\"\"x\"\")\",503000,6000000,12,1,ramp,12,candidate,8-16,9-17
9,Mill,501000,6002000,30,4,,13,existing,8-16,9-17
10,Quay,502000,6000500,45,2,,14,candidate,8-16,9-17
11,Hill,500500,6001500,70,3,,15,candidate,8-16,9-17
12,Park,502600,6001800,24,5,,16,candidate,8-16,9-17
";

const FILES: &str = "name = 'Shops for Ærø & <Sons>'
crs = 'EPSG:32633'
credits = ['Invented data.']
[demand]
file = 'homes.csv'
weight = 'people'
group = 'ward'
[sites]
file = 'sites.csv'
label = 'name'
status = 'status'
[constraints]
open = 2
";

pub const TRAVEL: &str = "[[objective]]\nname = 'Travel'\nkind = 'travel'\n";
pub const RENT: &str = "[[objective]]\nname = 'Rent'\nkind = 'site_sum'\ncolumn = 'rent'\n";
pub const PEOPLE: &str =
    "[[stakeholder]]\nname = 'Residents'\nweights = [1, 0]\n[[stakeholder]]\nname = 'Finance'\nweights = [0, 1]\n";

/// Weights that pick the two cheapest sites, `007` and `8`.
pub const CHEAPEST: &str = "--weights 0,1";

pub struct Town(Folder);

impl Deref for Town {
    type Target = Folder;

    fn deref(&self) -> &Folder {
        &self.0
    }
}

/// Each home's position and people.
pub fn homes() -> impl Iterator<Item = (f64, f64, f64)> {
    let home = |n: u32| (500_000 + n * 577 % 3100, 6_000_000 + n * 331 % 2100, 10 + n * 7 % 40);
    (1..=40).map(home).map(|(x, y, people)| (x.into(), y.into(), people.into()))
}

impl Town {
    /// With two objectives and two stakeholders, solved into `run.json`.
    pub fn usual() -> Self {
        Self::with(&[TRAVEL, RENT, PEOPLE].concat())
    }

    pub fn with(objectives: &str) -> Self {
        let row = |(n, (x, y, people)): (usize, _)| format!("h{n},{x},{y},{people},{}\n", ["North", "South"][n % 2]);
        let homes = homes().enumerate().map(row).fold("id,x,y,people,ward\n".to_owned(), |all, row| all + &row);
        Self::of(&format!("{FILES}{objectives}"), &[("homes.csv", &homes), ("sites.csv", SITES)])
    }

    /// Travel from a matrix, and no coordinates.
    pub fn without_coordinates() -> Self {
        let files = "[demand]\nfile = 'homes.csv'\n[sites]\nfile = 'sites.csv'\n[constraints]\nopen = 1\n\
                     [travel]\nmetric = 'matrix'\nfile = 'times.csv'\nunit = 'min'\n";
        let data = [
            ("homes.csv", "id\na\nb\nc\n"),
            ("sites.csv", "id,rent\nP,5\nQ,9\n"),
            ("times.csv", "id,P,Q\na,4,1\nb,6,2\nc,11,3\n"),
        ];
        Self::of(&[files, TRAVEL, RENT].concat(), &data)
    }

    pub fn of(scenario: &str, files: &[(&str, &str)]) -> Self {
        let town = Self(Folder::empty());
        for (name, text) in files.iter().chain(&[("study.toml", scenario)]) {
            town.write(name, text);
        }
        town.ok("solve study.toml --algorithm exhaustive --out run.json");
        town
    }

    pub fn edit_run(&self, edit: impl FnOnce(&mut Value)) {
        self.edit_json("run.json", edit);
    }
}
