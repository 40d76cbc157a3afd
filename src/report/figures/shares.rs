//! How often each site is chosen, over all possible weights.

use super::bars::{Bar, bars};
use super::{Drawn, Figure, Space};
use crate::decide::SiteShare;
use crate::present::percent;
use crate::report::draw::Key;
use crate::report::draw::palette::{BLUE, PICK};
use crate::report::facts::Facts;
use crate::text::plural;

pub const FIGURE: Figure =
    Figure { name: "shares", title: "How often each site is chosen", needs: "more than one plan", draw };

const MOST_BARS: usize = 24;

fn draw(facts: &Facts, space: Space) -> Option<Drawn> {
    if facts.run.plans.len() == 1 {
        return None;
    }
    let mut note = "The share of all possible weightings whose best plan has the site. A site near 100% is a safe \
                    choice whoever decides."
        .to_owned();
    let is_ours = |site: &SiteShare| facts.plan.sites.contains(&site.id);
    let mut sites: Vec<&SiteShare> = facts.shares().iter().filter(|site| site.share > 0.0 || is_ours(site)).collect();
    let certain = sites.iter().filter(|site| site.share == 1.0).count();
    if certain > MOST_BARS / 3 && certain < sites.len() {
        sites.drain(..certain);
        note += &format!(" Left out: {} that are always chosen.", plural(certain, "site"));
    }
    if sites.len() > MOST_BARS {
        note += &format!(" The next {} are chosen less often.", plural(sites.len() - MOST_BARS, "site"));
    }
    let (ours, others) = (PICK, BLUE.tint(0.45));
    let bar = |site: &&SiteShare| Bar {
        label: facts.site_name(&site.id),
        value: site.share,
        limit: Some(1.0),
        text: percent(site.share),
        colour: if is_ours(site) { ours } else { others },
    };
    let keys = [(ours, format!("In plan {}", facts.plan.id)), (others, "Not in it".to_owned())];
    let keys = keys.map(|(colour, name)| (Key::Patches(vec![colour]), name));
    Drawn::picture(bars(&sites.iter().take(MOST_BARS).map(bar).collect::<Vec<_>>(), &keys, space), note)
}
