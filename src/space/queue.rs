//! Nodes waiting to be searched, roughly cheapest first: Dial's ring of buckets, which is quicker than a heap.

const BUCKETS: usize = 4096;

/// Within a bucket the order is that of arrival, so a search must queue a node again whenever its cost falls.
#[derive(Default)]
pub struct Queue {
    buckets: Vec<Vec<(u32, f64)>>,
    buckets_a_unit: f64,
    /// The bucket being emptied, and how much of it is taken.
    current: usize,
    taken: usize,
    waiting: usize,
}

impl Queue {
    /// A bucket narrower than most arcs keeps the order nearly exact; the ring must also span the longest.
    pub fn bucket_width(mut arcs: Vec<f64>) -> f64 {
        let longest = arcs.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let quartile = arcs.len() / 4;
        let short = if arcs.is_empty() { 0.0 } else { *arcs.select_nth_unstable_by(quartile, f64::total_cmp).1 };
        (short / 2.0).max(longest / (BUCKETS - 4) as f64)
    }

    /// Makes a new or emptied queue ready for costs from `least` up.
    pub fn restart(&mut self, bucket_width: f64, least: f64) {
        self.buckets.resize(BUCKETS, Vec::new());
        self.buckets[self.current].clear();
        self.buckets_a_unit = 1.0 / bucket_width;
        (self.current, self.taken) = (self.bucket_of(least), 0);
    }

    #[inline]
    fn bucket_of(&self, cost: f64) -> usize {
        (cost * self.buckets_a_unit) as i64 as usize % BUCKETS
    }

    #[inline]
    pub fn push(&mut self, node: u32, cost: f64) {
        let bucket = self.bucket_of(cost);
        self.buckets[bucket].push((node, cost));
        self.waiting += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(u32, f64)> {
        self.waiting = self.waiting.checked_sub(1)?;
        loop {
            let bucket = &mut self.buckets[self.current];
            if let Some(&entry) = bucket.get(self.taken) {
                self.taken += 1;
                return Some(entry);
            }
            bucket.clear();
            (self.current, self.taken) = ((self.current + 1) % BUCKETS, 0);
        }
    }
}
