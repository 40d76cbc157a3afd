//! `[allocation]` and `[search]`.

use super::document::{Setting, Span};
use super::keys;
use super::limits::{POPULATION, STEPS};
use crate::error::Result;
use crate::model::{AllocationMethod, AllocationSettings, OUTSIZE, Problem};
use crate::search::{Algorithm, SearchSettings, Tuning};
use crate::text::{listing, number};

/// The most that `coarsening` may be: more would leave one cell of any raster.
const COARSEST: usize = 10_000;

pub fn allocation(table: &Setting) -> Result<AllocationSettings> {
    use AllocationMethod::{Auto, Flow, Ga, Nearest};
    let usual = AllocationSettings::default();
    let methods = [("auto", Auto), ("nearest", Nearest), ("flow", Flow), ("ga", Ga)];
    Ok(AllocationSettings {
        method: table.at("method").choice(&methods)?.unwrap_or(usual.method),
        split: table.at("split").flag()?.unwrap_or(usual.split),
        unserved_cost: table.at("unserved_cost").number(Span::FromZero)?,
        mismatch_cost: table.at("mismatch_cost").number(Span::FromZero)?,
        population: table.at("population").whole(2..=POPULATION)?,
        generations: table.at("generations").whole(1..=STEPS)?,
        seeded: table.at("seeded").flag()?.unwrap_or(usual.seeded),
    })
}

/// Refuses allocation settings that the rest of the problem would leave without effect.
pub fn check_allocation(root: &Setting, problem: &Problem) -> Result<()> {
    let (table, split, limited) = (root.at("allocation"), problem.allocation.split, problem.limits_loads());
    let instances = || problem.allocations().map(|source| problem.instance_of(source));
    let clash = |why: &str, fix: &str| Err(table.at("method").error(why).fix(fix));
    match problem.allocation.method {
        AllocationMethod::Nearest if limited && split => {
            return clash(
                "method = \"nearest\" sends each point whole to one site, so it cannot `split`",
                "remove one of the two",
            );
        }
        AllocationMethod::Flow if limited && !split && instances().any(|it| it.demand.common_load().is_none()) => {
            let why = "method = \"flow\" cannot keep points of unequal load whole under capacities";
            return clash(why, "use \"ga\", or let points be shared with split = true");
        }
        AllocationMethod::Ga if split => {
            return clash(
                "method = \"ga\" keeps each point whole, so it cannot `split`",
                "use \"flow\", or remove `split`",
            );
        }
        _ => {}
    }
    if instances().all(|it| it.allocation_method() != AllocationMethod::Ga) {
        let why = "steers the allocation GA, and this scenario is allocated exactly without it";
        table.refuse(keys::INNER_GA, why, "remove it, or set method = \"ga\"")?;
    }
    if problem.demand.prefers.is_none() {
        table.refuse(&["mismatch_cost"], "softens preferences, and there are none", "set `prefers` in [demand]")?;
    }
    let (typical, charge) = (problem.travel.typical(), problem.allocation.unserved_cost.unwrap_or(0.0));
    if typical > 0.0 && charge > typical * OUTSIZE.powi(3) {
        let enough = number(10_f64.powf((typical * OUTSIZE).log10().ceil()));
        table.at("unserved_cost").warn(format!(
            "this is over a billion times a usual trip, so wherever anybody goes unserved, real trips are lost in the last digits of \
             the total; {enough} already makes going unserved a last resort"
        ));
    }
    if !limited && split {
        table.at("split").warn("no point is split, because no site has a `capacity`");
    }
    if !limited && root.find("demand.load").is_set() {
        root.find("demand.load").warn("`load` is not needed, because no site has a `capacity`");
    }
    Ok(())
}

pub fn search(table: &Setting) -> Result<SearchSettings> {
    let usual = SearchSettings::default();
    let number = |key, span| table.at(key).number(span);
    let whole = |key, range| table.at(key).whole(range);
    let tuning = Tuning {
        crossover: number("crossover", Span::Chance)?,
        mutation: number("mutation", Span::Chance)?,
        temperature: number("temperature", Span::AboveZero)?,
        final_temperature: number("final_temperature", Span::AboveZero)?,
        cooling: number("cooling", Span::Fraction)?,
        chains: whole("chains", 1..=POPULATION)?,
        ants: whole("ants", 1..=POPULATION)?,
        pheromone_power: number("pheromone_power", Span::FromZero)?,
        population_power: number("population_power", Span::FromZero)?,
        evaporation: number("evaporation", Span::Fraction)?,
        coarsening: whole("coarsening", 1..=COARSEST)?,
    };
    if tuning.temperature.zip(tuning.final_temperature).is_some_and(|(first, last)| last > first) {
        table.refuse(&["final_temperature"], "is above `temperature`, and annealing only cools", "lower it")?;
    }
    let time_limit = number("time_limit", Span::AboveZero)?;
    table.at("time_limit").limit(time_limit.unwrap_or(0.0), STEPS, "seconds", "remove it")?;
    let algorithms = Algorithm::NAMED.map(|(algorithm, name)| (name, algorithm));
    Ok(SearchSettings {
        algorithm: table.at("algorithm").choice(&algorithms)?.unwrap_or(usual.algorithm),
        seed: table.at("seed").seed()?.unwrap_or(usual.seed),
        population: whole("population", 2..=POPULATION)?,
        generations: whole("generations", 1..=STEPS)?,
        time_limit,
        max_plans: whole("max_plans", 1..=STEPS)?.unwrap_or(usual.max_plans),
        tuning,
    })
}

/// A warning for each key of `[search]` that is set and that none of `algorithms` reads.
pub fn unread_keys(settings: &SearchSettings, algorithms: &[Algorithm]) -> Vec<String> {
    use Algorithm::*;
    let (tuning, genetic) = (&settings.tuning, &[Auto, Nsga2, Nsga2Plain, Ga][..]);
    let keys: [(&str, bool, &[Algorithm]); 13] = [
        ("population", settings.population.is_some(), genetic),
        ("generations", settings.generations.is_some(), &[Auto, Nsga2, Nsga2Plain, Ga, Aco]),
        ("crossover", tuning.crossover.is_some(), genetic),
        ("mutation", tuning.mutation.is_some(), genetic),
        ("temperature", tuning.temperature.is_some(), &[Annealing]),
        ("final_temperature", tuning.final_temperature.is_some(), &[Annealing]),
        ("cooling", tuning.cooling.is_some(), &[Annealing]),
        ("chains", tuning.chains.is_some(), &[Annealing]),
        ("ants", tuning.ants.is_some(), &[Aco]),
        ("pheromone_power", tuning.pheromone_power.is_some(), &[Aco]),
        ("population_power", tuning.population_power.is_some(), &[Aco]),
        ("evaporation", tuning.evaporation.is_some(), &[Aco]),
        ("coarsening", tuning.coarsening.is_some(), &[Aco]),
    ];
    let unread = keys
        .into_iter()
        .filter(|(_, set, readers)| *set && !algorithms.iter().any(|algorithm| readers.contains(algorithm)));
    let warning = |(key, _, readers): (&str, bool, &[Algorithm])| {
        let [used, readers] =
            [algorithms, readers].map(|list| listing(list.iter().map(Algorithm::to_string), usize::MAX));
        format!("`search.{key}` has no effect on {used}: it is for {readers}")
    };
    unread.map(warning).collect()
}
