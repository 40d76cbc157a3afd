//! Sets of non-dominated plans: keeping, thinning and measuring them.

mod archive;
mod hypervolume;
mod span;
mod thin;
mod tree;

pub use archive::{Archive, by_objectives, joint_front, minimised};
pub use hypervolume::{HypervolumeEstimator, Trace, hypervolume_curves};
pub use span::{Span, no_worse};
pub use thin::{most_telling_first, thin, thinned};
