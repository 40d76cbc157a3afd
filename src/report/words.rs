//! The report's prose: the recommendation, and what each section opens with.

use super::facts::Facts;
use crate::decide::{Preference, Scoring};
use crate::model::Status;
use crate::present::percent;
use crate::present::verdict;
use crate::present::{SiteChanges, amount};
use crate::scenario::Study;
use crate::text::capitalised;
use crate::text::{count, listing, number, plural};

pub const LEFT_OUT: &str =
    "without the input files, the demand and layers on the maps, the sites' loads and the trips are left out";

/// What to do, a step a line.
pub fn recommendation(facts: &Facts) -> Vec<String> {
    let step = |verb: &str, ids: &[String], space: usize| {
        let named = |id: &String| facts.label(id).map_or_else(|| id.clone(), |label| format!("{label} ({id})"));
        let lists = [listing(ids.iter().map(named), usize::MAX), listing(ids, usize::MAX)];
        let sites = plural(ids.len(), "site");
        match (ids, lists.into_iter().find(|list| list.chars().count() <= space)) {
            ([only], Some(list)) if list == *only => format!("{verb} site {only}."),
            ([_], Some(list)) => format!("{verb} {list}."),
            (_, Some(list)) => format!("{verb} {sites}: {list}."),
            (_, None) => format!("{verb} {sites}, listed under “The recommended plan”."),
        }
    };
    let Some(SiteChanges { opened, closed, .. }) = facts.changes() else {
        return vec![step("Open", facts.plan.sites, 190)];
    };
    let changes = [("Open", &opened), ("Close", &closed)].into_iter().filter(|(_, ids)| !ids.is_empty());
    let mut steps: Vec<String> = changes.map(|(verb, ids)| step(verb, ids, 105)).collect();
    match facts.plan.sites.len() - opened.len() {
        0 => {}
        kept if steps.is_empty() => steps.push(format!("Keep today's {}, and open no other.", plural(kept, "site"))),
        kept => steps.push(format!("Keep {} of today's sites.", count(kept))),
    }
    steps
}

/// Why this plan, and what it achieves.
pub fn grounds(facts: &Facts) -> String {
    let mut sentences = vec![standing(facts)];
    if !facts.run.decisions.limits.iter().all(|limit| limit.admits(facts.plan.values)) {
        sentences.push("It is beyond the limits that were set.".to_owned());
    }
    sentences.extend(service(facts));
    sentences.extend(against_today(facts));
    sentences.join(" ")
}

fn standing(facts: &Facts) -> String {
    let (run, table, id) = (facts.run, &facts.table, &facts.plan.id);
    let Some(row) = facts.plan.row else {
        return match (facts.own_plan(), table.beating(facts.plan.values).count()) {
            (None, _) => {
                format!("This plan ({id}) was pinned and chosen by hand. It is no longer among the best plans found.")
            }
            (Some(own), _) if !own.feasible => {
                format!("This plan ({id}) was drawn by hand, and breaks the study's rules.")
            }
            (Some(_), 0) => {
                format!("This plan ({id}) was drawn by hand. No plan that was found beats it in everything.")
            }
            (Some(_), better) => {
                format!("This plan ({id}) was drawn by hand. It is beaten in everything by {}.", plural(better, "plan"))
            }
        };
    };
    let (people, plans) = (&run.decisions.stakeholders, plural(run.plans.len(), "plan"));
    if run.plans.len() == 1 {
        let rivals = if run.certificate().is_proven() { "No other plan" } else { "No other plan that was found" };
        return format!("{rivals} is better in any way. This is plan {id}: {}.", verdict::of_run(run));
    }
    let rank = table.ranking(&facts.weights).iter().position(|&other| other == row).unwrap_or(0) + 1;
    let weights = facts.name_weights();
    if people.len() > 1 && row == facts.consensus.compromise && (rank > 1 || run.decisions.weights.is_none()) {
        let names = listing(people.iter().map(|person| &person.name), 5);
        format!(
            "This is plan {id}, the compromise between {names}: of {plans}, it asks the least of whoever gives \
             up most. {}",
            facts.proof(&Preference::Compromise)
        )
    } else if rank == 1 {
        let proof = facts.proof(&Preference::Weights(facts.weights.clone()));
        format!("This is plan {id}, which ranks first of {plans} under {weights}. {proof}")
    } else {
        format!("This is plan {id}, chosen by hand. It is number {} of {plans} under {weights}.", count(rank))
    }
}

fn service(facts: &Facts) -> Option<String> {
    let (study, detail) = facts.served.as_ref()?;
    let trips = &detail.trips;
    let (mean, longest) = (trips.show(detail.mean_trip()?), trips.show(detail.longest_trip()));
    let unit = &study.problem.demand.unit;
    let within = study.service_radii().last().map_or(String::new(), |&radius| {
        let share = percent(detail.share_within(&study.problem, radius));
        format!("; {share} of {unit} are within {} of their site", amount(radius, &study.problem.travel.unit))
    });
    let unserved =
        (detail.unserved_weight > 0.0).then(|| format!(" {} {unit} go unserved.", number(detail.unserved_weight)));
    let among = if unserved.is_some() { "Among those who are served, the" } else { "The" };
    Some(format!("{among} mean trip is {mean} and the longest {longest}{within}.{}", unserved.unwrap_or_default()))
}

fn against_today(facts: &Facts) -> Option<String> {
    let today = facts.today.as_ref()?;
    let unit = facts.study().map_or(String::new(), |study| format!(" {}", study.problem.demand.unit));
    let unserved = (today.unserved > 0.0).then(|| format!(" Today, {}{unit} go unserved.", number(today.unserved)));
    Some(format!(
        "Against today, it {}.{}",
        facts.table.trade_off(&today.values, facts.plan.values),
        unserved.unwrap_or_default()
    ))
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
            settled.push(format!("The search was told to keep {how}: {}.", listing(ids, 12)));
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
    format!("The study covers {} {}{places}, with {kinds}.", number(demand.total_weight()), demand.unit)
}

fn rules(study: &Study) -> String {
    format!("Every plan {}.", listing(crate::present::rules(&study.problem), usize::MAX))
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
    let claim = verdict::completeness(run).unwrap_or("they are the best found; better ones may exist".to_owned());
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
    if facts.plan.row.is_some_and(|row| table.method == Scoring::Chebyshev && table.out_of_reach(row)) {
        sentences.push(format!("No weighted sum would pick plan {}, whatever the weights.", facts.plan.id));
    }
    vec![sentences.join(" ")]
}

pub fn plan(facts: &Facts) -> Vec<String> {
    let mut sentences = vec![format!("Plan {} has {}.", facts.plan.id, plural(facts.plan.sites.len(), "site"))];
    sentences.extend(service(facts));
    sentences.extend(against_today(facts));
    if let Some((study, detail)) = &facts.served {
        sentences
            .extend(detail.described_violations(&study.problem).iter().map(|why| format!("It breaks a rule: {why}.")));
        if study.problem.sites.status.contains(&Status::Rival) {
            sentences
                .push("Trips and loads count everybody at one of these sites, as if there were no rivals.".to_owned());
        }
    }
    vec![sentences.join(" ")]
}

pub fn people(facts: &Facts) -> Vec<String> {
    let (people, consensus) = (&facts.run.decisions.stakeholders, &facts.consensus);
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
    let robust: Vec<String> =
        facts.shares().iter().filter(|site| site.share >= 0.8).map(|site| site.id.clone()).collect();
    let which = match &robust[..] {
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
         among them afterwards. The result is {}. The tables below hold what is needed to repeat the work.",
        verdict::as_predicate(run)
    )];
    if run.search.sites_left_out > 0 {
        let sites = plural(run.search.sites_left_out, "site");
        paragraphs.push(format!("There were too many routes to work out, so the search sampled the sites and then looked round the best. It did not try {sites}."));
    }
    if run.certificate().has_heuristic_reply.contains(&true) {
        paragraphs.push("A value marked optimistic assumes a rival's reply that may not be their best.".to_owned());
    }
    paragraphs.extend((!run.credits.is_empty()).then(|| format!("Data: {}", run.credits.join(" "))));
    paragraphs
}
