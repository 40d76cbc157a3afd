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
    let mut sites = SiteShare::contested(facts.shares(), MOST_BARS);
    let (contested, all) = (SiteShare::contested(facts.shares(), usize::MAX).len(), facts.shares().iter());
    let settled: Vec<&SiteShare> = all.filter(|site| site.is_settled()).collect();
    if settled.len() <= MOST_BARS / 3 || sites.is_empty() {
        sites.splice(0..0, settled.into_iter().take(MOST_BARS));
    } else {
        note += &format!(" Left out: {} that are always chosen.", plural(settled.len(), "site"));
    }
    if contested > MOST_BARS {
        note += &format!(" These are the {MOST_BARS} most in doubt, of {contested}.");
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
    Drawn::picture(bars(&sites.iter().map(bar).collect::<Vec<_>>(), &keys, space), note)
}
