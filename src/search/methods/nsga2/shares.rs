//! How the work is shared: each activity gets a small part, and the rest goes by how fast each has lately moved the
//! front.

use crate::search::Activity;

/// What an activity found and spent in its last turn counts this much less after its next.
const MEMORY: f64 = 0.75;

struct Account {
    activity: Activity,
    least_share: f64,
    /// Lately.
    progress: f64,
    work: f64,
    /// Its work so far, each turn's divided by its share at the time. The activity with the least goes next.
    used: f64,
}

pub struct Shares(Vec<Account>);

impl Shares {
    /// From each activity and its least share, in the order of their first turns.
    pub fn new(activities: impl IntoIterator<Item = (Activity, f64)>) -> Self {
        let account = |(activity, least_share)| Account { activity, least_share, progress: 0.0, work: 0.0, used: 0.0 };
        Self(activities.into_iter().map(account).collect())
    }

    /// Whose turn it is among those that are `ready`, and its share.
    pub fn next(&mut self, is_ready: impl Fn(Activity) -> bool) -> Option<(Activity, f64)> {
        let (ready, idle): (Vec<_>, Vec<_>) = self.0.iter_mut().partition(|account| is_ready(account.activity));
        let next = ready.iter().min_by(|a, b| a.used.total_cmp(&b.used))?;
        // Having had nothing to do earns no turns.
        idle.into_iter().for_each(|account| account.used = account.used.max(next.used));
        let rate = |account: &Account| if account.work > 0.0 { account.progress / account.work } else { 0.0 };
        let (total, promised) = ready.iter().fold((0.0, 0.0), |sums, it| (sums.0 + rate(it), sums.1 + it.least_share));
        let earned = if total > 0.0 { rate(next) / total } else { 1.0 / ready.len() as f64 };
        Some((next.activity, next.least_share + (1.0 - promised).max(0.0) * earned))
    }

    pub fn record(&mut self, activity: Activity, share: f64, work: u64, progress: f64) {
        for account in self.0.iter_mut().filter(|account| account.activity == activity) {
            account.progress = account.progress * MEMORY + progress;
            account.work = account.work * MEMORY + work as f64;
            account.used += work as f64 / share;
        }
    }
}
