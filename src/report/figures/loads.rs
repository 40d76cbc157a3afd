//! Each site's load against its capacity.

use super::bars::{Bar, LIMIT, bars};
use super::{Drawn, Figure, Space};
use crate::evaluate::SiteDetail;
use crate::report::draw::Key;
use crate::report::draw::palette::BLUE;
use crate::report::facts::Facts;
use crate::sort::Sort;
use crate::text::capitalised;
use crate::text::{count, number};

pub const FIGURE: Figure = Figure { name: "loads", title: "The load on each site", needs: "the input files", draw };

const MOST_BARS: usize = 60;

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    let (study, detail) = facts.served.as_ref()?;
    let mut sites: Vec<&SiteDetail> = detail.sites.iter().collect();
    sites.sort_falling(|it| it.load);
    let bar = |site: &&SiteDetail| Bar {
        label: facts.site_name(&study.problem.sites.ids[site.site]),
        value: site.load,
        limit: site.capacity,
        text: number(site.load) + &site.capacity.map_or(String::new(), |most| format!(" of {}", number(most))),
        colour: BLUE,
    };
    let shown: Vec<Bar> = sites.iter().take(MOST_BARS).map(bar).collect();
    let counts_heads = sites.iter().all(|site| site.load == site.weight);
    let name = if counts_heads { format!("{} served", capitalised(&facts.unit())) } else { "Load".to_owned() };
    let mut keys = vec![(Key::Patches(vec![BLUE]), name)];
    if shown.iter().any(|bar| bar.limit.is_some()) {
        keys.push((Key::Patches(vec![LIMIT]), "Spare capacity".to_owned()));
    }
    let note = match sites.len() {
        all if all > MOST_BARS => format!("The {MOST_BARS} busiest of {} sites.", count(all)),
        _ => "The busiest first.".to_owned(),
    };
    Drawn::picture(bars(&shown, &keys, space), note)
}
