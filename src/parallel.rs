//! Loops on rayon's threads, with results in order.
//!
//! They share one copy of rayon's machinery. Its own iterators are compiled afresh for every closure, which slows the build.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// A loop is cut into at most this many chunks, so that no thread waits long for the last.
const MOST_CHUNKS: usize = 512;

pub fn map<'a, T: Sync, R: Send>(items: &'a [T], work: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    from_fn(items.len(), |at| work(&items[at]))
}

pub fn map_owned<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let slots = Vec::from_iter(items.into_iter().map(|item| Mutex::new(Some(item))));
    map(&slots, |slot| {
        let item = slot.lock().unwrap_or_else(PoisonError::into_inner).take();
        work(item.expect("each is taken once"))
    })
}

pub fn from_fn<R: Send>(count: usize, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    from_fn_with(count, |(): &mut (), at| work(at))
}

/// Each thread has scratch space of its own.
pub fn from_fn_with<S: Default, R: Send>(count: usize, work: impl Fn(&mut S, usize) -> R + Sync) -> Vec<R> {
    let mut results = Vec::with_capacity(count);
    in_chunks(&mut results.spare_capacity_mut()[..count], count.div_ceil(MOST_CHUNKS), |scratch, start, slots| {
        for (at, slot) in slots.iter_mut().enumerate() {
            slot.write(work(scratch, start + at));
        }
    });
    // SAFETY: `in_chunks` returns only once every slot is written.
    unsafe { results.set_len(count) };
    results
}

pub fn for_each<T: Send>(items: &mut [T], work: impl Fn(&mut T) + Sync) {
    for_each_chunk(items, items.len().div_ceil(MOST_CHUNKS), |_, chunk| chunk.iter_mut().for_each(&work));
}

/// `work` gets each chunk of `size` items, after the place where it starts. A single chunk starts no thread.
pub fn for_each_chunk<T: Send>(items: &mut [T], size: usize, work: impl Fn(usize, &mut [T]) + Sync) {
    in_chunks(items, size, |(): &mut (), start, chunk| work(start, chunk));
}

fn in_chunks<S: Default, T: Send>(items: &mut [T], size: usize, work: impl Fn(&mut S, usize, &mut [T]) + Sync) {
    let size = size.max(1);
    let (count, waiting) = (items.len().div_ceil(size), Mutex::new(items.chunks_mut(size).enumerate()));
    on_threads(count, &|| {
        let (mut scratch, next) = (S::default(), || waiting.lock().unwrap_or_else(PoisonError::into_inner).next());
        while let Some((nth, chunk)) = next() {
            work(&mut scratch, nth * size, chunk);
        }
    });
}

/// Runs `worker` once for each thread of the current pool, or `most` times.
#[inline(never)]
fn on_threads(most: usize, worker: &(dyn Fn() + Sync)) {
    if most <= 1 {
        return worker();
    }
    (0..most.min(rayon::current_num_threads())).into_par_iter().with_max_len(1).for_each(|_| worker());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_whatever_the_count() {
        for count in [0, 1, 2, MOST_CHUNKS, MOST_CHUNKS + 1, 5 * MOST_CHUNKS - 1] {
            let wanted = Vec::from_iter((0..count).map(|at| at.to_string()));
            assert_eq!(from_fn(count, |at| at.to_string()), wanted);
            assert_eq!(map_owned(wanted.clone(), |text| text), wanted);
            let mut places = vec![0; count];
            for_each_chunk(&mut places, 7, |start, chunk| chunk.iter_mut().zip(start..).for_each(|(it, at)| *it = at));
            assert_eq!(map(&places, usize::to_string), wanted);
        }
    }

    #[test]
    fn a_panic_reaches_the_caller() {
        assert!(std::panic::catch_unwind(|| from_fn(9, |at| assert_ne!(at, 5))).is_err());
    }
}
