//! The examples under `scenarios/`, built into the binary so that they run from any folder.

/// A scenario together with every file that it reads.
#[derive(Debug)]
pub struct Example {
    pub name: &'static str,
    /// File names and contents: `scenario.toml`, `README.md`, then the data.
    pub files: &'static [(&'static str, &'static [u8])],
}

macro_rules! embed {
    ($name:literal: $($data:literal),+) => {
        embed!(@files $name: "scenario.toml", "README.md", $($data),+)
    };
    (@files $name:literal: $($file:literal),+) => {
        Example { name: $name, files: &[$(($file, include_bytes!(concat!("../../scenarios/", $name, "/", $file)))),+] }
    };
}

/// In the order that they are offered, simplest first.
pub const EXAMPLES: &[Example] = &[
    embed!("clinics": "homes.csv", "plots.csv", "main_roads.geojson", "streets.geojson", "industry.geojson",
        "fuel.geojson", "walkways.geojson"),
    embed!("schools": "pupils.csv", "schools.csv", "main_roads.geojson", "streets.geojson", "sea.geojson",
        "LICENSE-AequilibraE.txt"),
    embed!("depots": "towns.csv", "depots.csv", "coast.geojson"),
    embed!("shops": "buildings.csv", "shops.csv", "streets.geojson", "parks.geojson", "coast.geojson"),
    embed!("ambulances": "blocks.csv", "stations.csv", "roads.zip", "main_roads.geojson", "streets.geojson",
        "sea.geojson", "LICENSE-AequilibraE.txt"),
    embed!("hospitals": "population.tif", "main_roads.geojson", "named_streets.geojson", "streets.geojson",
        "sea.geojson", "LICENSE-AequilibraE.txt"),
];

/// The built-in example called `name`.
pub fn example(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name)
}
