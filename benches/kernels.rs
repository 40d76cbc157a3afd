//! The inner loops, on the built-in examples: `cargo bench --features internals --bench kernels`.

use divan::Bencher;
use sitefront::internals::search::{Kernel, fill_archive, with_kernel};

const EXAMPLES: [&str; 4] = ["depots", "hospitals", "clinics", "schools"];

fn main() {
    divan::main();
}

fn time(bencher: Bencher, example: &str, kernel: Kernel) {
    with_kernel(example, kernel, |once| bencher.bench_local(once)).expect("the example loads");
}

#[divan::bench(args = EXAMPLES)]
fn score(bencher: Bencher, example: &str) {
    time(bencher, example, Kernel::Score);
}

#[divan::bench]
fn score_schools_from_a_neighbour(bencher: Bencher) {
    time(bencher, "schools", Kernel::ScoreWarm);
}

#[divan::bench(args = EXAMPLES)]
fn forecast_every_step(bencher: Bencher, example: &str) {
    time(bencher, example, Kernel::PriceMoves);
}

#[divan::bench(args = [1_000, 100_000], sample_count = 5)]
fn archive(count: usize) -> usize {
    fill_archive(count)
}
