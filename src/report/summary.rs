//! What the first page says: what to do, why, what it achieves, and who loses by it.

use super::draw::{as_prose, isolated};
use super::facts::Facts;
use super::naming::LONGEST_NAME;
use crate::decide::Preference;
use crate::evaluate::Detail;
use crate::present::{LeftBehind, Shift, amount, binding_violations, percent, verdict, who_could_accept};
use crate::scenario::Mode;
use crate::text::{count, fixed, listing, number, plural};

/// A step of the recommendation names its sites in this many letters, or else points to the list of them.
fn space(facts: &Facts) -> usize {
    if facts.has_today() { 125 } else { 190 }
}

/// The sites of a step, by their names if they have any.
fn named(facts: &Facts, ids: &[String]) -> Option<String> {
    // A long code says nothing, and the table of sites has it.
    let is_left_out = |id: &str| ids.len() > 1 && facts.tags.are_numerals() && facts.is_only_a_code(id);
    let name = |id: &String| {
        is_left_out(id).then(|| facts.name(id, LONGEST_NAME)).flatten().unwrap_or_else(|| facts.in_sentence(id))
    };
    let list = (3 * ids.len() <= space(facts)).then(|| listing(ids.iter().map(name), usize::MAX));
    list.filter(|list| list.chars().count() <= space(facts))
}

/// Whether the recommendation names every site that changes.
pub fn names_every_change(facts: &Facts) -> bool {
    [&facts.changes.opened, &facts.changes.closed].iter().all(|ids| named(facts, ids).is_some())
}

/// What to do, a step a line.
pub fn recommendation(facts: &Facts) -> Vec<String> {
    let step = |(verb, ids): (&str, &Vec<String>)| {
        let sites = plural(ids.len(), "site");
        match (&ids[..], named(facts, ids)) {
            ([only], Some(_)) => format!("{verb} {}.", facts.as_noun(only)),
            (_, Some(list)) => format!("{verb} {sites}: {list}."),
            (_, None) => format!("{verb} {sites}, listed below."),
        }
    };
    let changes = [("Open", &facts.changes.opened), ("Close", &facts.changes.closed)];
    let mut steps: Vec<String> = changes.into_iter().filter(|(_, ids)| !ids.is_empty()).map(step).collect();
    match facts.kept.len() {
        0 => {}
        kept if steps.is_empty() => steps.push(format!("Keep today's {}, and open no other.", plural(kept, "site"))),
        1 if facts.changes.closed.is_empty() => steps.push("Keep today's site.".to_owned()),
        2 if facts.changes.closed.is_empty() => steps.push("Keep both of today's sites.".to_owned()),
        _ if facts.changes.outnumber_the_sites() && named(facts, &facts.kept).is_some() => {
            steps.push(step(("Keep", &facts.kept)));
        }
        kept if facts.changes.closed.is_empty() => steps.push(format!("Keep all {} of today's sites.", count(kept))),
        kept => steps.push(format!("Keep {} of today's sites.", count(kept))),
    }
    steps
}

/// Why this plan, and what it achieves.
pub fn grounds(facts: &Facts) -> String {
    let mut sentences = vec![standing(facts)];
    if !facts.run.decisions.limits.iter().all(|limit| limit.admits(&facts.plan.comparable)) {
        sentences.push("It is beyond the limits that were set.".to_owned());
    }
    sentences.extend(who_could_accept(&facts.people, facts.plan.sites).map(|who| format!("{who} it.")));
    sentences.extend(service(facts));
    sentences.extend(idle_sites(facts));
    sentences.extend(against_today(facts));
    sentences.join(" ")
}

fn standing(facts: &Facts) -> String {
    let (run, table, id) = (facts.run, &facts.table, &facts.plan.id);
    let Some(row) = facts.plan.row else {
        let Some(own) = facts.own_plan() else {
            return format!(
                "This plan ({id}) was pinned and chosen by hand. It is no longer among the best plans found."
            );
        };
        let merit = match table.beating(&facts.plan.comparable).count() {
            _ if !own.feasible => "It breaks the study's rules.".to_owned(),
            0 => "No plan that was found beats it in everything.".to_owned(),
            better => format!("It is beaten in everything by {}.", plural(better, "plan")),
        };
        let origin = run.plans.iter().find(|plan| plan.sites == own.from.sites).map(|plan| {
            format!(
                " Against plan {}, from which it was made, it {}.",
                plan.id,
                table.trade_off(&plan.values, &facts.plan.comparable)
            )
        });
        return format!("This plan ({id}) was drawn by hand. {merit}{}", origin.unwrap_or_default());
    };
    let (people, plans) = (&facts.people, plural(run.plans.len(), "plan"));
    if run.plans.len() == 1 {
        let rivals = if run.certificate().is_proven() { "No other plan" } else { "No other plan that was found" };
        return format!("{rivals} is better in any way. This is plan {id}: {}.", verdict::of_run(run));
    }
    let ranking = table.ranking(&facts.weights);
    let rank = ranking.iter().position(|&other| other == row).unwrap_or(0) + 1;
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
        let tie = table.show_tie(&ranking, &facts.weights).map_or(String::new(), |tie| format!(", and {tie}"));
        format!("This is plan {id}, which ranks first of {plans} under {weights}{tie}. {proof}")
    } else {
        format!("This is plan {id}, chosen by hand. It is number {} of {plans} under {weights}.", count(rank))
    }
}

pub fn service(facts: &Facts) -> Option<String> {
    let (study, detail) = facts.served.as_ref()?;
    let (mean, longest) = (detail.means.show(detail.mean_trip()?), detail.longest.show(detail.longest_trip()));
    let unit = facts.unit();
    let within = study.standard().map_or(String::new(), |radius| {
        let share = |plan: &Detail| percent(plan.share_within(&study.problem, radius));
        let today = facts.served_today.as_ref().map_or(String::new(), |today| format!(" (today {})", share(today)));
        format!(
            "; {} of {unit} are within {} of their site{today}",
            share(detail),
            amount(radius, &study.problem.travel.unit)
        )
    });
    let unserved =
        (detail.unserved_weight > 0.0).then(|| format!(" {}.", going_unserved(facts, detail.unserved_weight)));
    let how = match study.roads.as_ref().map(|roads| roads.mode) {
        Some(Some(Mode::Drive)) => " by car",
        Some(Some(Mode::Walk)) => " on foot",
        Some(Some(Mode::Cycle)) => " by bicycle",
        Some(None) => " by road",
        None if study.crosses_country => " across country",
        None => "",
    };
    let among = if unserved.is_some() { "Among those who are served, the" } else { "The" };
    Some(format!("{among} mean trip{how} is {mean} and the longest {longest}{within}.{}", unserved.unwrap_or_default()))
}

fn going_unserved(facts: &Facts, weight: f64) -> String {
    those_who(weight, &facts.unit(), ["goes unserved", "go unserved"])
}

/// `3 people` or `1 of the people`: a unit of demand is known only in the plural.
fn head_count(weight: f64, unit: &str) -> String {
    match (number(weight).as_str(), unit) {
        (any, "") => any.to_owned(),
        ("1", _) => format!("1 of the {unit}"),
        (many, _) => format!("{many} {unit}"),
    }
}

/// `3 people go` or `1 of the people goes`.
fn those_who(weight: f64, unit: &str, [does, they_do]: [&str; 2]) -> String {
    format!("{} {}", head_count(weight, unit), if number(weight) == "1" { does } else { they_do })
}

fn idle_sites(facts: &Facts) -> Option<String> {
    let (study, detail) = facts.served.as_ref()?;
    let idle = Some(detail.idle_new_sites(&study.problem)).filter(|&idle| idle > 0)?;
    Some(format!("Nobody is sent to {} of the sites that it opens.", count(idle)))
}

pub fn against_today(facts: &Facts) -> Option<String> {
    let today = facts.today.as_ref()?;
    let unserved = (today.unserved > 0.0).then(|| format!(" Today, {}.", going_unserved(facts, today.unserved)));
    let sites = facts.study().zip(facts.served_today.as_ref());
    let broken = sites.map_or(Vec::new(), |(study, sites)| binding_violations(&study.problem, sites));
    let is_mended = !broken.is_empty() && facts.served.as_ref().is_some_and(|(_, plan)| plan.violations.is_empty());
    let (gain, before) = (is_mended.then_some("keeps every rule"), facts.values_today.as_ref()?);
    let change = facts.table.trade_off_beside(before, &facts.plan.comparable, gain);
    let breach = broken.first().map(|first| match broken.len() {
        1 => format!(" Today's sites break a rule that plans must keep: {}.", as_prose(first)),
        ways => format!(" Today's sites break the rules in {} ways; for one, {}.", count(ways), as_prose(first)),
    });
    let ignores_loads = facts.served_today.as_ref().map_or(today.ignores_loads, |today| today.ignores_loads);
    let caveat = ignores_loads.then(|| " Today's figures ignore the limits on load.".to_owned());
    let remarks = String::from_iter([unserved, breach, caveat].into_iter().flatten());
    let fewer = match today.sites.len().saturating_sub(facts.plan.sites.len()) {
        0 => String::new(),
        fewer => format!(" with {} fewer,", plural(fewer, "site")),
    };
    Some(format!("Against today,{fewer} it {change}.{remarks}"))
}

/// Who is worse off than today and who better, and any group that is left far behind. `None` if there is nothing to say.
pub fn who_loses(facts: &Facts) -> Option<String> {
    let sentences: Vec<String> = [losers(facts), left_behind(facts), winners(facts)].into_iter().flatten().collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// `85 areas (12%) have a longer trip than today, by 6.8 min on average and 29 min at most.`
fn shifted(facts: &Facts, shift: &Shift, way: &str) -> Option<String> {
    let (study, detail) = facts.served.as_ref()?;
    let (mean, largest) = (detail.trips.show_amount(shift.mean()?), detail.trips.show_amount(shift.largest));
    let by = if mean == largest { mean } else { format!("{mean} on average and {largest} at most") };
    let share = percent(shift.with_trip() / study.problem.demand.total_weight());
    let who = those_who(shift.with_trip(), &facts.unit(), ["has", &format!("({share}) have")]);
    Some(format!("{who} a {way} trip than today, by {by}."))
}

fn losers(facts: &Facts) -> Option<String> {
    let (effects, study) = (facts.effects.as_ref()?, facts.study()?);
    let (worse, unit) = (&facts.tallies.first()?.worse, facts.unit());
    // Only the allocation's own travel is known trip by trip.
    let proviso = match &study.problem.other_travel[..] {
        [] => String::new(),
        others => format!(" Trips by {} are not counted here.", listing(others.iter().map(|it| isolated(&it.name)), 4)),
    };
    if worse.weight == 0.0 {
        return Some(format!("Nobody has a longer trip than today.{proviso}"));
    }
    let left = ["has a trip today, and is left with none.", "who have a trip today are left with none."];
    let cut_off = (worse.without_trip > 0.0).then(|| those_who(worse.without_trip, &unit, left));
    let most = |shifts: &[(usize, Shift)], [all, one, some]: [&str; 3], name: &dyn Fn(usize) -> String| match shifts {
        [(only, _)] => format!("{all} {}.", name(*only)),
        _ => {
            let part =
                |(at, shift): &(usize, Shift)| format!("{} {}", those_who(shift.weight, "", [one, some]), name(*at));
            format!("Of those, {}.", listing(shifts.iter().take(3).map(part), 3))
        }
    };
    let ids = &study.problem.sites.ids;
    let place = match &study.groups {
        Some(groups) => {
            let by_group = Shift::greatest_first(facts.tallies[1..].iter().map(|tally| tally.worse).enumerate());
            most(&by_group, ["All are in", "is in", "are in"], &|at| isolated(&groups.names[at]))
        }
        None => most(&effects.worse_by_site, ["Today they all use", "today uses", "today use"], &|site| {
            facts.as_noun(&ids[site])
        }),
    };
    let sentences = shifted(facts, worse, "longer").into_iter().chain(cut_off).chain([place + &proviso]);
    Some(Vec::from_iter(sentences).join(" "))
}

fn winners(facts: &Facts) -> Option<String> {
    let better = &facts.tallies.first()?.better;
    let gain = ["has no trip today, and gets one.", "who have no trip today get one."];
    let reached = (better.without_trip > 0.0).then(|| those_who(better.without_trip, &facts.unit(), gain));
    let sentences: Vec<String> = shifted(facts, better, "shorter").into_iter().chain(reached).collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

fn left_behind(facts: &Facts) -> Option<String> {
    let (study, detail) = facts.served.as_ref()?;
    let (groups, behind) = (study.groups.as_ref()?, LeftBehind::all(&facts.tallies));
    let (LeftBehind { group, tally, rest, times }, others) = behind.split_first()?;
    let who = format!("{} ({})", isolated(&groups.names[*group]), head_count(tally.weight, &facts.unit()));
    let plight = match tally.now.mean_trip().zip(rest.mean_trip()).filter(|_| times.is_finite()) {
        Some((theirs, others)) => {
            let today = facts.served_today.as_ref().and(tally.before.mean_trip());
            let today = today.map_or(String::new(), |today| format!(" Today it is {}.", detail.means.show(today)));
            let [theirs, others] = [theirs, others].map(|mean| detail.means.show(mean));
            format!("its mean trip is {theirs}, {} times the {others} of the rest.{today}", fixed(*times, 1))
        }
        None => format!("{} of them have no trip.", percent(1.0 - tally.now.weight / tally.weight)),
    };
    let also = (!others.is_empty()).then(|| {
        let names = listing(others.iter().map(|other| isolated(&groups.names[other.group])), 3);
        format!(" Also far behind: {names}.")
    });
    Some(format!("{who} is left far behind: {plight}{}", also.unwrap_or_default()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verb_agrees_with_one_person() {
        let said = |weight, unit| those_who(weight, unit, ["goes", "go"]);
        assert_eq!([said(1.0, "pupils"), said(1.0, "")], ["1 of the pupils goes", "1 goes"]);
        assert_eq!([said(1.5, "pupils"), said(2.0, "")], ["1.5 pupils go", "2 go"]);
    }
}
