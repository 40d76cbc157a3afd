//! The random move of every mutation, kick and annealing step.

use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use crate::model::{Cell, Move, Plan};
use crate::search::Rng;
use crate::search::context::Context;

/// Off a grid, a short move goes to one of this many nearest sites.
const NEAREST: usize = 12;

/// Swaps a site; or, where the count is free, half of the time adds or drops one. With a chance of `short`, the new
/// site is near the old. `None` if the draw changes nothing. Rules beside the count and required sites may be broken.
pub fn random_move(context: &Context, plan: &Plan, short: f64, rng: &mut Rng) -> Option<Move> {
    let feasible_set = &context.feasible_set;
    let close = plan.iter().copied().filter(|&site| !feasible_set.is_required(site)).choose(rng);
    let near = close.filter(|_| rng.random_bool(short)).and_then(|site| site_near(context, site, rng));
    let open = Some(near.unwrap_or_else(|| feasible_set.any_site(rng))).filter(|&site| !plan.opens(site));
    match rng.random_range(0..4) {
        0 if plan.len() < feasible_set.most => Some(Move { close: None, open: Some(open?) }),
        1 if plan.len() > feasible_set.fewest => Some(Move { close: Some(close?), open: None }),
        _ => Some(Move::swap(close?, open?)),
    }
}

/// On a grid, steps of one cell are as likely as those of two, four and so on up to an eighth of its side.
fn site_near(context: &Context, site: usize, rng: &mut Rng) -> Option<usize> {
    let Some(grid) = context.scorer.problem().grid.as_ref().filter(|grid| grid.sites_are_cells) else {
        return context.nearby()?.nearest(site, NEAREST).choose(rng).copied();
    };
    let (from, reach) =
        (grid.site_cells[site], 1 << rng.random_range(0..=grid.rows.max(grid.columns).div_ceil(8).ilog2()));
    let mut shifted = |at: i32| at.saturating_add(rng.random_range(-reach..=reach));
    let cell = Cell { row: shifted(from.row), column: shifted(from.column) };
    grid.site_at(cell).filter(|&site| context.feasible_set.is_usable(site))
}
