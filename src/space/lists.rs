//! Many short lists, stored compactly.

/// A list for each of some keys, all in one vector.
pub struct Lists<T> {
    pub starts: Vec<u32>,
    pub items: Vec<T>,
}

impl<T> Lists<T> {
    pub fn new(keys: usize, entries: impl Iterator<Item = (u32, T)>) -> Self {
        let mut entries: Vec<(u32, T)> = entries.collect();
        entries.sort_by_key(|(key, _)| *key);
        let mut starts = vec![0; keys + 1];
        entries.iter().for_each(|(key, _)| starts[*key as usize + 1] += 1);
        (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        Self { starts, items: entries.into_iter().map(|(_, item)| item).collect() }
    }

    pub fn keys(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn of(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
