//! Every limit on how many sites of some group a plan opens: `add`, the closures and each `[[quota]]`.

use std::ops::{Range, RangeInclusive};

use crate::model::{Instance, Move, Status, excess};

const NONE: u32 = u32::MAX;

pub struct Group {
    /// The usable sites in it, ascending.
    pub sites: Vec<usize>,
    pub open: RangeInclusive<usize>,
}

/// Groups that share no site.
struct Partition {
    /// Each site's place among all groups, or `NONE`.
    group_of: Vec<u32>,
    groups: Range<usize>,
}

#[derive(Default)]
pub struct Quotas {
    partitions: Vec<Partition>,
    pub groups: Vec<Group>,
}

/// How many of a plan's sites each group has.
#[derive(Clone)]
pub struct Tally {
    counts: Vec<usize>,
    /// By how many sites in all the groups are under or over their limits.
    excess: usize,
}

impl Quotas {
    /// `by_status` limits the existing sites that stay and the candidates that open, unless the count already does.
    pub fn new(instance: &Instance, usable: &[usize], by_status: Option<[RangeInclusive<usize>; 2]>) -> Self {
        let (mut quotas, sites) = (Self::default(), &instance.sites);
        if let Some(limits) = by_status {
            let group_of =
                |site: usize| [Status::Existing, Status::Candidate].iter().position(|it| *it == sites.status[site]);
            quotas.add_partition(sites.len(), usable, limits, group_of);
        }
        for quota in instance.rules.quotas.iter() {
            let limits = quota.groups.iter().map(|_| quota.open.clone());
            quotas.add_partition(sites.len(), usable, limits, |site| quota.group_of[site].map(|group| group as usize));
        }
        quotas
    }

    fn add_partition(
        &mut self,
        sites: usize,
        usable: &[usize],
        limits: impl IntoIterator<Item = RangeInclusive<usize>>,
        own_group: impl Fn(usize) -> Option<usize>,
    ) {
        let (first, mut group_of) = (self.groups.len(), vec![NONE; sites]);
        self.groups.extend(limits.into_iter().map(|open| Group { sites: Vec::new(), open }));
        for (site, group) in usable.iter().filter_map(|&site| Some((site, first + own_group(site)?))) {
            self.groups[group].sites.push(site);
            group_of[site] = group as u32;
        }
        self.partitions.push(Partition { group_of, groups: first..self.groups.len() });
    }

    /// Of the plan with no site.
    pub fn empty_tally(&self) -> Tally {
        Tally { counts: vec![0; self.groups.len()], excess: self.groups.iter().map(|group| group.open.start()).sum() }
    }

    /// Each group that `step` changes, and by how much.
    #[inline]
    fn changes(&self, step: Move) -> impl Iterator<Item = (usize, isize)> {
        self.partitions.iter().flat_map(move |partition| {
            let [closing, opening] =
                [step.close, step.open].map(|site| site.map_or(NONE, |site| partition.group_of[site]));
            let changed = [(closing, -1), (opening, 1)]
                .into_iter()
                .filter(move |&(group, _)| group != NONE && closing != opening);
            changed.map(|(group, change)| (group as usize, change))
        })
    }

    /// By how many sites the groups are under or over their limits after `step`.
    #[inline]
    pub fn excess_after(&self, tally: &Tally, step: Move) -> usize {
        self.changes(step).fold(tally.excess, |total, (group, change)| {
            let (count, open) = (tally.counts[group], &self.groups[group].open);
            total + excess(count.saturating_add_signed(change), open) - excess(count, open)
        })
    }

    pub fn apply(&self, tally: &mut Tally, step: Move) {
        tally.excess = self.excess_after(tally, step);
        self.changes(step)
            .for_each(|(group, change)| tally.counts[group] = tally.counts[group].saturating_add_signed(change));
    }

    /// The fewest sites that an unfinished plan must still open; `None` if a group has too many already.
    pub fn still_needed(&self, tally: &Tally) -> Option<usize> {
        let lacking = |group: usize| self.groups[group].open.start().saturating_sub(tally.counts[group]);
        let needed = self.partitions.iter().map(|partition| partition.groups.clone().map(lacking).sum::<usize>());
        (needed.clone().sum::<usize>() == tally.excess).then(|| needed.max().unwrap_or(0))
    }

    /// The groups that are outside their limits, and whether each has too many.
    pub fn broken<'a>(&'a self, tally: &'a Tally) -> impl Iterator<Item = (&'a Group, bool)> {
        let all = self.groups.iter().zip(&tally.counts).filter(|(group, count)| !group.open.contains(count));
        all.map(|(group, count)| (group, count > group.open.end()))
    }

    /// How many of the groups that `site` is in would have too few without it.
    pub fn reliance_on(&self, tally: &Tally, site: usize) -> usize {
        let groups = self.changes(Move { close: Some(site), open: None });
        groups.filter(|&(group, _)| tally.counts[group] <= *self.groups[group].open.start()).count()
    }
}
