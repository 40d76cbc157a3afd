//! Drawing tools that know nothing of plans.

mod canvas;
mod dots;
mod look;
mod plot;
pub mod theme;
pub mod words;

pub use canvas::{Button, Canvas, Corner, columns, rows};
pub use dots::Dots;
pub use look::{Colours, Look};
pub use plot::{Axis, Plot};
