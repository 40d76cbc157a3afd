//! What each section of the report opens with.

use super::draw::{as_prose, isolated};
use super::facts::Facts;
use super::summary::{against_today, service};
use super::tags::is_tag;
use crate::decide::Scoring;
use crate::model::Status;
use crate::present::{verdict, who_could_accept};
use crate::scenario::Study;
use crate::text::capitalised;
use crate::text::{count, listing, number, plural};

pub const LEFT_OUT: &str =
    "without the input files, the demand and layers on the maps, the sites' loads and the trips are left out";

pub fn changes(facts: &Facts) -> Vec<String> {
    let (opened, closed) = (facts.changes.opened.len(), facts.changes.closed.len());
    let deeds = [("opens", opened), ("closes", closed), ("keeps", facts.kept.len())];
    let deeds =
        deeds.iter().filter(|(_, many)| *many > 0).enumerate().map(|(nth, (verb, many))| {
            format!("{verb} {}", if nth == 0 { plural(*many, "site") } else { count(*many) })
        });
    let mut sentences = vec![format!("Plan {} {}.", facts.plan.id, listing(deeds, 3))];
    sentences.extend(against_today(facts));
    vec![sentences.join(" ")]
}

pub fn annex(_: &Facts) -> Vec<String> {
    Vec::new()
}

pub fn question(facts: &Facts) -> Vec<String> {
    let decisions = &facts.run.decisions;
    let mut paragraphs = vec![match facts.study() {
        Some(study) => format!("{} {}", extent(study), rules(study)),
        None => format!("This report was made from the saved run alone: {LEFT_OUT}."),
    }];
    let mut settled = Vec::new();
    for (ids, how) in [(&decisions.locked, "open"), (&decisions.banned, "shut")] {
        if !ids.is_empty() {
            settled.push(format!(
                "The search was told to keep {how}: {}.",
                listing(ids.iter().map(|id| isolated(id)), 12)
            ));
        }
    }
    if !decisions.limits.is_empty() {
        let limits = listing(decisions.limits.iter().map(|limit| facts.table.show_limit(limit)), 16);
        let (within, all) = (count(facts.table.count_within_limits()), plural(facts.run.plans.len(), "plan"));
        settled.push(format!("Limits were set on the choice: {limits}. They are met by {within} of {all}."));
    }
    paragraphs.extend((!settled.is_empty()).then(|| settled.join(" ")));
    paragraphs
}

fn extent(study: &Study) -> String {
    let (demand, sites) = (&study.problem.demand, &study.problem.sites);
    let having = |wanted: fn(Status) -> bool| sites.with_status(wanted).count();
    let places = match &study.problem.grid {
        None if demand.weight.iter().all(|&weight| weight == 1.0) => String::new(),
        None => format!(" in {}", plural(demand.len(), "place")),
        Some(_) => format!(" in {}", plural(demand.len(), "grid cell")),
    };
    let kinds = [
        (having(|status| status == Status::Candidate), "candidate site"),
        (having(Status::open_today), "existing site"),
        (having(|status| status == Status::Rival), "rival"),
    ];
    let kinds = listing(kinds.iter().filter(|kind| kind.0 > 0).map(|&(many, noun)| plural(many, noun)), 3);
    format!("The study covers {} {}{places}, with {kinds}.", number(demand.total_weight()), isolated(&demand.unit))
}

fn rules(study: &Study) -> String {
    format!("Every plan {}.", as_prose(&listing(crate::present::rules(&study.problem), usize::MAX)))
}

pub fn options(facts: &Facts) -> Vec<String> {
    let (plans, completeness) = (plural(facts.run.plans.len(), "plan"), completeness(facts));
    vec![format!(
        "No plan is best at everything. The search found {plans} that are worth considering, in that none of them \
         beats another on every objective: to gain on one, a plan must give way on another. {completeness} Choosing \
         among them is a matter of priorities, and not of calculation."
    )]
}

fn completeness(facts: &Facts) -> String {
    let (run, found) = (facts.run, facts.run.search.plans_found);
    let thinned =
        if found > run.plans.len() { format!(" They are an even sample of {}.", count(found)) } else { String::new() };
    let claim =
        verdict::completeness(run).unwrap_or("as a set they are the best found, and others may exist".to_owned());
    format!("{}.{thinned}", capitalised(&claim))
}

pub fn shortlist(facts: &Facts) -> Vec<String> {
    let (table, weights) = (&facts.table, &facts.weights);
    let mut sentences =
        vec!["The plans that do best on one objective alone show what is possible, and at what price.".to_owned()];
    let order = table.ranking(weights);
    if let [first, second, ..] = order[..table.count_within_limits()] {
        let (ids, ranges) = (&table.ids, facts.varying().into_iter().map(|at| table.show_stability(weights, at)));
        sentences.push(format!(
            "Plan {} ranks first under {}. Moving one weight at a time, it stays first while {}. Against \
             it, the runner-up, plan {}, {}.",
            ids[first],
            facts.name_weights(),
            listing(ranges, usize::MAX),
            ids[second],
            table.trade_off(table.values(first), table.values(second))
        ));
    }
    if facts.tags.are_numerals() && facts.plan.sites.iter().any(|id| facts.is_only_a_code(id)) {
        sentences.push("In the tables, the recommended plan's sites go by their marks on the maps.".to_owned());
    }
    if facts.plan.row.is_some_and(|row| table.method == Scoring::Chebyshev && table.out_of_reach(row)) {
        sentences.push(format!("No weighted sum would pick plan {}, whatever the weights.", facts.plan.id));
    }
    vec![sentences.join(" ")]
}

pub fn plan(facts: &Facts) -> Vec<String> {
    let mut sentences = vec![format!("Plan {} has {}.", facts.plan.id, plural(facts.plan.sites.len(), "site"))];
    sentences.extend(service(facts));
    if let Some((study, detail)) = &facts.served {
        let reasons = detail.described_violations(&study.problem);
        sentences.extend(reasons.iter().map(|why| format!("It breaks a rule: {}.", as_prose(why))));
        if study.problem.sites.status.contains(&Status::Rival) {
            sentences
                .push("Trips and loads count everybody at one of these sites, as if there were no rivals.".to_owned());
        }
    }
    vec![sentences.join(" ")]
}

pub fn people(facts: &Facts) -> Vec<String> {
    let (people, consensus) = (&facts.people, &facts.consensus);
    let mut sentences = Vec::new();
    if people.len() > 1 {
        let (id, agree) =
            (&facts.table.ids[consensus.compromise], consensus.picks.iter().all(|&pick| pick == consensus.compromise));
        sentences.push(match agree {
            true => format!("The stakeholders weigh the objectives in their own ways, and all come to plan {id}."),
            false => format!(
                "Each stakeholder weighs the objectives in their own way, and so has a plan of their own. Their \
                 regret for another plan is how much worse it scores for them. The compromise, plan {id}, has the \
                 smallest largest regret."
            ),
        });
    }
    sentences.extend(who_could_accept(people, facts.plan.sites).map(|who| format!("{who} plan {}.", facts.plan.id)));
    // That today's sites stay under most weights is no news.
    let today = facts.run.today_sites().unwrap_or_default();
    let robust = facts.shares().iter().filter(|site| site.share >= 0.8 && !today.contains(&site.id));
    let robust: Vec<String> =
        robust.map(|site| if is_tag(&site.id) { isolated(&site.id) } else { facts.in_sentence(&site.id) }).collect();
    let which = match &robust[..] {
        [] if !today.is_empty() && facts.changes.opened.is_empty() => return vec![sentences.join(" ")],
        [] if !today.is_empty() => "No new site is".to_owned(),
        [] => "No site is".to_owned(),
        [only] => format!("Site {only} is"),
        _ if robust.len() > 10 => format!("In all, {} sites are", count(robust.len())),
        _ => format!("Sites {} are", listing(robust, 10)),
    };
    sentences.push(format!("{which} in the best plan for 80% or more of all possible weightings."));
    vec![sentences.join(" ")]
}

pub fn method(facts: &Facts) -> Vec<String> {
    let run = facts.run;
    let mut paragraphs = vec![format!(
        "The search keeps every plan it meets that no other beats, whatever anybody's priorities; weights only choose \
         among them afterwards. {} is {}. The tables below hold what is needed to repeat the work.",
        if run.objectives.len() > 1 {
            "What is proved of the recommended plan stands beside it, at the start. The set of plans as a whole"
        } else {
            "The result"
        },
        verdict::as_predicate(run)
    )];
    if run.search.sites_left_out > 0 {
        let sites = plural(run.search.sites_left_out, "site");
        paragraphs.push(format!("There were too many routes to work out, so the search sampled the sites and then looked round the best. It did not try {sites}."));
    }
    if run.certificate().has_heuristic_reply.contains(&true) {
        paragraphs.push("A value marked optimistic assumes a rival's reply that may not be their best.".to_owned());
    }
    paragraphs.extend((!run.credits.is_empty()).then(|| format!("Data: {}", facts.credits())));
    paragraphs
}
