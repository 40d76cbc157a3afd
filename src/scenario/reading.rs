//! Reading every file that a scenario names, and finding the one coordinate system that they share.

use super::data::{Data, Frame, Input};
use super::document::Setting;
use super::layers;
use super::objectives::Declared;
use super::travel::{Metric, Side, TravelTable};
use crate::error::Result;
use crate::input::Files;

/// Every file of the scenario, as it was read.
pub struct Read<'a> {
    pub demand: Data<'a>,
    pub sites: Option<Data<'a>>,
    pub layers: Vec<(&'a str, Data<'a>)>,
    pub travel: TravelTable<'a>,
    /// The tables of `travel_by` that some objective uses.
    pub other_travel: Vec<(&'a str, TravelTable<'a>)>,
}

impl<'a> Read<'a> {
    pub fn all(root: &Setting<'a>, files: &Files) -> Result<Self> {
        let (crs, demand_table, site_table) = (root.at("crs"), root.at("demand"), root.at("sites"));
        let optional = |table: &Setting<'a>| Data::read(files, table, false, &crs);
        let lacks_file = |table: &Setting, example: &str| {
            table.at("file").missing(&format!("file = \"{example}\" under [{}]", table.name()))
        };
        let (demand, mut sites) = (optional(&demand_table)?, optional(&site_table)?);
        let mut travel = TravelTable::read(files, root.at("travel"), &crs)?;
        let generates = site_table.at("generate").is_set();
        let listing_sites = sites.iter().chain(demand.iter().filter(|_| generates)).collect();
        travel.settle_layout([demand.iter().collect(), listing_sites])?;
        let of_matrix = |table, side| travel.ids(side).map(|ids| Data::of_ids(files, table, ids, &crs));
        let demand = demand.map(Ok).or_else(|| of_matrix(&demand_table, Side::Demand));
        let demand = demand.unwrap_or_else(|| Err(lacks_file(&demand_table, "homes.csv")))?;
        if sites.is_none() && !generates {
            let fix = "file = \"plots.csv\" or generate = \"demand\" under [sites]";
            sites =
                Some(of_matrix(&site_table, Side::Sites).unwrap_or_else(|| Err(site_table.at("file").missing(fix)))?);
        }
        let mut other_travel = Vec::new();
        for (name, table) in root.at("travel_by").entries()? {
            if !root.at("objective").items().iter().any(|it| it.at("by").text().is_ok_and(|by| by == Some(name))) {
                table.warn(format!("no objective has by = \"{name}\", so this table is not read"));
                continue;
            }
            let mut other = TravelTable::read(files, table, &crs)?;
            other.settle_layout([vec![&demand], sites.iter().chain(generates.then_some(&demand)).collect()])?;
            other_travel.push((name, other));
        }
        let needed = |table: &Setting<'a>, example: &str| optional(table)?.ok_or_else(|| lacks_file(table, example));
        let layer = |(name, table)| Ok((name, needed(&table, "streets.geojson")?));
        let layers = root.at("layers").entries()?.into_iter().map(layer).collect::<Result<_>>()?;
        Ok(Self { demand, sites, layers, travel, other_travel })
    }

    pub fn has_osm_extract(&self) -> bool {
        self.each().any(|data| data.is_osm)
    }

    fn each(&self) -> impl Iterator<Item = &Data<'a>> {
        [&self.demand]
            .into_iter()
            .chain(&self.sites)
            .chain(self.layers.iter().map(|(_, data)| data))
            .chain(self.travel.files())
            .chain(self.other_travel.iter().flat_map(|(_, other)| other.files()))
    }

    pub fn summaries(&self) -> Vec<Input> {
        self.each().map(Data::summary).collect()
    }

    /// The study's coordinate system, and whether the demand and the sites have places in it.
    pub fn frame(&self, root: &Setting, objectives: &[Declared]) -> Result<(Option<Frame>, [bool; 2])> {
        let sites = self.sites.as_ref().unwrap_or(&self.demand);
        let mut placed = [true; 2];
        if self.travel.metric == Metric::Matrix {
            let spreads = objectives.iter().filter(|it| it.kind.needs_positions).map(|it| it.table.at("kind"));
            let needs = layers::uses(root).into_iter().map(|(key, _)| key).chain(spreads);
            let needs: Vec<Setting> =
                needs.chain([root.find("constraints.min_spacing")]).filter(Setting::is_set).collect();
            let of_demand = |key: &&Setting| key.name().starts_with("demand.");
            let measures = self
                .other_travel
                .iter()
                .find(|(_, other)| other.metric != Metric::Matrix)
                .map(|(_, other)| &other.setting);
            placed[0] = is_placed(&self.demand, needs.iter().find(of_demand).or(measures))?;
            let need = needs.iter().find(|key| !of_demand(key)).or(measures);
            placed[1] = is_placed(sites, need)?;
            if root.find("sites.generate").is_set() {
                placed[1] &= is_placed(&self.demand, need)?;
            }
        }
        if !placed[1] && !self.layers.is_empty() && layers::uses(root).is_empty() {
            root.at("layers").warn("no layer is drawn, because the sites have no coordinates");
        }
        let anchor = [&self.demand, sites].into_iter().zip(placed).find(|(_, placed)| *placed);
        if anchor.is_none() && !self.each().any(|data| data.has_coordinates) {
            let why = "describes coordinates, and there are none";
            [root.clone(), root.at("demand"), root.at("sites")]
                .iter()
                .try_for_each(|it| it.refuse(&["crs"], why, "remove it"))?;
        }
        let frame = anchor.map(|(anchor, _)| Frame::new(anchor, &self.each().collect::<Vec<_>>())).transpose()?;
        Ok((frame, placed))
    }
}

/// Beside a matrix, coordinates are optional unless a setting has `need` of them.
fn is_placed(data: &Data, need: Option<&Setting>) -> Result<bool> {
    match (&data.placed, need) {
        (Ok(_), _) => return Ok(true),
        (Err(error), Some(_)) if data.has_coordinates => return Err(error.clone()),
        (Err(_), Some(key)) => {
            return Err(key
                .error(format!("`{}` needs coordinates, and {} has none", key.name(), data.file))
                .fix("add x and y columns, or lon and lat; or remove the setting"));
        }
        (Err(error), None) if data.has_coordinates => {
            let first_line = error.to_string().lines().next().unwrap_or_default().to_owned();
            data.setting.pass_on(format!("{first_line}; the matrix needs no coordinates, but maps do"));
        }
        (Err(_), None) => {}
    }
    Ok(false)
}
